// dap-18's uploads of several reports, and the errors inside its 200.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTask } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { fails } from "../support/helpers.js";

const sandbox = await createSandbox();
const ERRORS = { headers: { "content-type": "application/ppm-dap;message=upload-errors" } };
const problems = (refused) => refused.map(({ id, error }) => [id, error.problem]);

/** `uploads` gets the body of each upload, and `answer` may give its answer. */
async function newTask(answer = () => undefined) {
  const uploads = [];
  const fetch = async (url, init) =>
    (init.body && uploads.push(init.body) && answer(init.body)) || sandbox.fetch(url, init);
  const task = await createTask({
    ...(await sandbox.addTask({ type: "count" }, { draft: "dap-18" })),
    fetch,
  });
  return { task, uploads };
}

test("one request holds many reports, and each has its own verdict", async () => {
  const { task, uploads } = await newTask();
  const time = new Date(Date.now() + 86_400_000);
  const reports = [
    await task.createReport(1),
    await task.createReport(1, { time }),
    await task.createReport(1),
  ];
  const { refused } = await task.uploadAll(reports);
  assert.deepEqual(problems(refused), [[reports[1].id, "reportTooEarly"]]);
  assert.deepEqual(uploads.map(Buffer.from), [Buffer.concat(reports.map(({ bytes }) => bytes))]);
  assert.equal((await sandbox.collect(task.id)).counted, 2);
  assert.deepEqual([await task.uploadAll([]), uploads.length], [{ refused: [] }, 1]);
  await fails(task.uploadAll(reports[0]), "invalidArgument", /must be an array/);
});

test("a request holds at most 256 reports, or 512 KiB", async () => {
  const { task, uploads } = await newTask(() => new Response());
  const small = await task.createReport(1);
  const large = await task.createReport(1, { extensions: [{ type: 1, data: new Uint8Array(60_000) }] });
  await task.uploadAll(Array(257).fill(small));
  await task.uploadAll(Array(5).fill(large));
  const sizes = [256 * small.bytes.length, small.bytes.length, 4 * large.bytes.length, large.bytes.length];
  assert.deepEqual(
    uploads.map(({ length }) => length),
    sizes,
  );
});

test("each error code is a problem, and both codes for a stale key get one fresh report", async () => {
  const names = [
    "batchCollected",
    "reportReplayed",
    "reportDropped",
    "outdatedConfig",
    "hpkeDecryptError",
    "vdafVerifyError",
    "taskExpired",
    "invalidMessage",
    "reportTooEarly",
    "taskNotStarted",
    "outdatedConfig",
    undefined,
  ];
  for (const [index, name] of names.entries()) {
    const { task, uploads } = await newTask(
      (body) => new Response(Uint8Array.of(...body.subarray(0, 16), index + 1), ERRORS),
    );
    const { status, problem } = await fails(
      task.send(1),
      "rejected",
      new RegExp(`report error ${index + 1}`),
    );
    assert.deepEqual([status, problem, uploads.length], [200, name, name === "outdatedConfig" ? 2 : 1]);
  }
});

test("a 200 that is neither empty nor a list of errors is no success", async () => {
  for (const [body, init] of [["<!doctype html>"], ["seventeen bytes!!"], [new Uint8Array(16), ERRORS]]) {
    const { task } = await newTask(() => new Response(body, init));
    await fails(task.send(1), "malformed", /upload errors/);
  }
});

test("one report that sinks a whole request does not take the others with it", async () => {
  const problem = { type: "urn:ietf:params:ppm:dap:error:unsupportedExtension" };
  const { task } = await newTask(
    (body) => Buffer.from(body).includes("strange") && Response.json(problem, { status: 400 }),
  );
  await task.enqueue(1);
  const { id } = await task.enqueue(1, {
    extensions: [{ type: 1, data: Buffer.from("strange"), public: true }],
  });
  await task.enqueue(1);
  const { sent, pending, dropped } = await task.flush();
  assert.deepEqual([sent, pending, problems(dropped)], [2, 0, [[id, "unsupportedExtension"]]]);
  assert.equal((await sandbox.collect(task.id)).counted, 2);
});
