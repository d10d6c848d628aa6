import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { createTask } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { fails } from "../support/helpers.js";

const sandbox = await createSandbox();
const uploads = () => sandbox.seen.filter(({ party, method }) => party === "leader" && method !== "GET");
const keyRequests = () => sandbox.seen.filter(({ url }) => url.includes("hpke_config"));
const counted = async (task) => (await sandbox.collect(task.id)).counted;
const never = () => new Promise(() => {});

async function newTask({ draft, ...options } = {}) {
  const parameters = await sandbox.addTask({ type: "count" }, { draft });
  const task = await createTask({ ...parameters, fetch: sandbox.fetch, ...options });
  sandbox.seen.length = 0;
  return task;
}

/** A task whose keys are cached, and whose uploads are answered by `upload`. */
async function warmTask(upload = sandbox.fetch, options = {}) {
  const task = await newTask({
    fetch: (url, init) => (init.method === "GET" ? sandbox.fetch : upload)(url, init),
    ...options,
  });
  await task.createReport(true);
  sandbox.seen.length = 0;
  return task;
}

const LIST = "application/dap-hpke-config-list";
for (const [draft, query, accept, method, path, type] of [
  ["dap-01", "?task_id=ID", "application/dap-hpke-config", "POST", "upload", "application/dap-report"],
  ["dap-07", "?task_id=ID", LIST, "PUT", "tasks/ID/reports", "application/dap-report"],
  ["dap-09", "?task_id=ID", LIST, "PUT", "tasks/ID/reports", "application/dap-report"],
  [
    "dap-18",
    "",
    "application/ppm-dap;message=hpke-config-list",
    "POST",
    "tasks/ID/reports",
    "application/ppm-dap;message=upload-req",
  ],
]) {
  test(`${draft}: the requests are the draft's, and extra headers go with uploads alone`, async () => {
    const task = await newTask({ draft, headers: { "x-app": "1", "Content-Type": "no" } });
    await task.send(true);
    const short = (url) => url.replace("https://sandbox.invalid", "").replace(task.id, "ID");
    assert.deepEqual(
      sandbox.seen.map(({ method, url, headers }) => [method, short(url), headers]),
      [
        ["GET", `/leader/hpke_config${query}`, { accept }],
        ["GET", `/helper/hpke_config${query}`, { accept }],
        [method, `/leader/${path}`, { "content-type": type, "x-app": "1" }],
      ],
    );
    assert.equal(await counted(task), 1);
  });

  test(`${draft}: fifty sends with a stale key fetch each new key once`, async () => {
    const task = await warmTask(sandbox.fetch, { draft });
    sandbox.rotateAggregatorKeys();
    await Promise.all(Array.from({ length: 50 }, () => task.send(true)));
    assert.deepEqual([keyRequests().length, uploads().length, await counted(task)], [2, 100, 50]);
  });
}

test("a report of dap-01 is uploaded to its own task alone", async () => {
  const report = await (await newTask({ draft: "dap-01" })).createReport(true);
  await fails((await newTask({ draft: "dap-01" })).upload(report), "invalidArgument", /another task/);
});

test("an upload follows no redirect", async () => {
  const task = await warmTask(
    async (_, { redirect }) => new Response(null, { status: redirect === "manual" ? 302 : 200 }),
  );
  await fails(task.send(true), "rejected", /follow no redirect/);
});

test("uploads may outlive the page while they fit its quota together, and not after a failure", async () => {
  const marks = [];
  const task = await warmTask((url, init) => marks.push(init.keepalive) && sandbox.fetch(url, init));
  const extensions = (size) => [{ type: 1, data: new Uint8Array(size / 2) }];
  const report = await task.createReport(true, { extensions: extensions(40_000) });
  await sleep(200); // for the earlier tests' uploads to leave the quota
  await Promise.all([task.upload(report), task.upload(report)]);
  await task.send(true, { extensions: extensions(65_536) });
  sandbox.failNext("leader", "lostRequest");
  await task.send(true);
  assert.deepEqual(marks, [true, false, false, true, false]);
});

test("a report that is uploaded twice counts once", async () => {
  for (const draft of ["dap-09", "dap-18"]) {
    const task = await newTask({ draft });
    const report = await task.createReport(true);
    assert.equal(await counted(task), 0);
    await task.upload(report);
    await task.upload(report);
    assert.equal(await counted(task), 1);
  }
});

test("what is not a report is not uploaded", async () => {
  const task = await warmTask();
  const report = await task.createReport(true);
  await fails(task.upload(report.bytes), "invalidArgument", /^report.bytes is missing/);
  await fails(task.upload({ ...report, bytes: report.bytes.subarray(1) }), "malformed", /^the report/);
  assert.deepEqual(uploads(), []);
});

test("fifty sends at once fetch each key once, and again when it has expired", async (t) => {
  const task = await newTask();
  await Promise.all(Array.from({ length: 50 }, () => task.send(true)));
  await task.send(true);
  assert.deepEqual([keyRequests().length, await counted(task)], [2, 51]);
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() + 86_400_000 });
  await task.send(true);
  assert.equal(keyRequests().length, 4);
});

test("after outdatedConfig, `send` makes one fresh report with the caller's time", async () => {
  const task = await warmTask();
  sandbox.rotateAggregatorKeys();
  const { id } = await task.send(true, { time: new Date(7_200_000) });
  const [stale, fresh] = uploads().map(({ body }) => Buffer.from(body));
  assert.notEqual(stale.toString("base64url", 0, 16), id);
  assert.deepEqual([fresh.toString("base64url", 0, 16), fresh.readBigUInt64BE(16)], [id, 7200n]);
  assert.equal(await counted(task), 1);
});

test("it gives up when the fresh report is outdated too", async () => {
  const task = await warmTask((url, init) => {
    sandbox.rotateAggregatorKeys();
    return sandbox.fetch(url, init);
  });
  const { status, problem } = await fails(task.send(true), "rejected");
  assert.deepEqual([status, problem, uploads().length], [400, "outdatedConfig", 2]);
});

test("pinned keys are never fetched, not even when they are outdated", async () => {
  const pin = async (role) =>
    (await (await sandbox.fetch(`https://sandbox.invalid/${role}/hpke_config`)).arrayBuffer()).slice(2);
  const task = await newTask({ hpkeConfigs: { leader: await pin("leader"), helper: await pin("helper") } });
  await task.send(true);
  sandbox.rotateAggregatorKeys();
  await fails(task.send(true), "rejected", /outdatedConfig/);
  assert.deepEqual([keyRequests().length, uploads().length, await counted(task)], [0, 2, 1]);
});

test("a lost answer, a 429 and a 503 get the same bytes again", async () => {
  const task = await warmTask();
  for (const fault of ["lostAnswer", { status: 429, retryAfterSeconds: 0 }, { status: 503 }])
    sandbox.failNext("leader", fault);
  await task.send(true);
  assert.deepEqual(
    uploads().map(({ status }) => status),
    [201, 429, 503, 201],
  );
  assert.equal(new Set(uploads().map(({ body }) => body.join())).size, 1);
  assert.equal(await counted(task), 1);
});

test("a lost answer and then a key change do not count a measurement twice", async () => {
  const task = await warmTask((url, init) =>
    sandbox.fetch(url, init).catch((error) => {
      sandbox.rotateAggregatorKeys();
      throw error;
    }),
  );
  sandbox.failNext("leader", "lostAnswer");
  await fails(task.send(true), "rejected", /outdatedConfig/);
  assert.equal(await counted(task), 1);
});

test("a failed request for keys is retried, and not remembered", async () => {
  const task = await newTask({ retries: 1 });
  sandbox.failNext("helper", "lostRequest");
  sandbox.failNext("helper", { status: 500 });
  await fails(task.send(true), "rejected", /^the Helper .* keys with status 500/);
  await task.send(true);
  assert.equal(await counted(task), 1);
});

test("a refusal has its status and problem, whatever the document lacks", async () => {
  const type = "urn:ietf:params:ppm:dap:error:reportRejected";
  for (const [body, problem, message] of [
    [JSON.stringify({ type, detail: "too late" }), "reportRejected", /"reportRejected", "too late"$/],
    [JSON.stringify({ type: "about:blank", title: "No" }), undefined, /status 400, "No"$/],
    [JSON.stringify({ type: 5 }), undefined, /status 400$/],
    ["[".repeat(500_000), undefined, /status 400$/],
    [null, undefined, /status 400$/],
  ]) {
    const task = await warmTask(async () => new Response(body, { status: 400 }));
    const error = await fails(task.send(true), "rejected", message);
    assert.deepEqual([error.status, error.problem], [400, problem]);
  }
  const unknown = await newTask({ id: new Uint8Array(32) });
  assert.equal(
    (await fails(unknown.send(true), "rejected", /check the task's id/)).problem,
    "unrecognizedTask",
  );
});

test("silence times out, even from a fetch that ignores its signal", async () => {
  const task = await newTask({ fetch: never, timeoutSeconds: 0.01, retries: 0 });
  await fails(task.send(true), "network", /hpke_config \(timed out after 0.01 s\)$/);
});

test("an abort rejects with its reason: before, during and between attempts", async () => {
  const reason = new Error("the user left");
  const isReason = (error) => error === reason;
  await assert.rejects((await newTask()).send(true, { signal: AbortSignal.abort(reason) }), isReason);
  assert.deepEqual(sandbox.seen, []);

  for (const answer of [never, () => new Response(null, { status: 429, headers: { "retry-after": "60" } })]) {
    const controller = new AbortController();
    const task = await warmTask(async () => {
      setTimeout(() => controller.abort(reason), 20);
      return answer();
    });
    await assert.rejects(task.send(true, { signal: controller.signal }), isReason);
  }
});

test("one caller's abort leaves a shared request to the others, and the last one's ends it", async () => {
  const signals = [];
  const task = await newTask({ fetch: (_, { signal }) => signals.push(signal) && never() });
  const callers = [new AbortController(), new AbortController()];
  const sends = callers.map(({ signal }) => task.send(true, { signal }));
  await new Promise(setImmediate);
  for (const [index, caller] of callers.entries()) {
    caller.abort();
    await assert.rejects(sends[index], { name: "AbortError" });
    await new Promise(setImmediate);
    assert.deepEqual(
      signals.map(({ aborted }) => aborted),
      [index === 1, index === 1],
    );
  }
});

test("a relay that stops one report and lets others by never has it dropped", async () => {
  const uploadFetch = (url, init) =>
    init.body.length > 1000 ? Promise.reject(new TypeError("413 from the relay")) : sandbox.fetch(url, init);
  const task = await newTask({ uploadFetch, retries: 0 });
  await task.enqueue(true, { extensions: [{ type: 1, data: new Uint8Array(1000) }] });
  for (let count = 0; count < 8; count++) {
    await task.enqueue(true);
    const { sent, pending, dropped } = await task.flush();
    assert.deepEqual([sent, pending, dropped], [1, 1, []]);
  }
});

test("`uploadFetch` takes the uploads, and no request for keys names the task or follows a failure", async () => {
  let isDown = false;
  const direct = [];
  const task = await newTask({
    retries: 0,
    fetch: (url, init) => direct.push(url.split("/").pop()) && sandbox.fetch(url, init),
    uploadFetch: (url, init) =>
      isDown ? Promise.reject(new TypeError("no relay")) : sandbox.fetch(url, init),
  });
  await task.send(true);
  assert.deepEqual(direct.splice(0), ["hpke_config", "hpke_config"]);

  isDown = true;
  for (let count = 0; count < 4; count++) await task.enqueue(true).then(() => task.flush());
  await fails(task.uploadAll([await task.createReport(true)]), "network");
  isDown = false;
  assert.equal((await task.flush()).sent, 4);
  sandbox.rotateAggregatorKeys();
  await fails(task.send(true), "rejected", /outdatedConfig/);
  assert.deepEqual(direct, []);
  await task.send(true);
  assert.equal(await counted(task), 6);
  await fails(newTask({ uploadFetch: null }), "invalidArgument", /^uploadFetch/);
});
