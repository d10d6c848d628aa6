// The sandbox must refuse what real servers would, or its agreement would mean nothing.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTask } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { createTokenClient } from "veilkit/tokens";
import { fails } from "../support/helpers.js";

const sandbox = await createSandbox();
const { fetch, issuers, protectedUrl } = sandbox;

test("the aggregators count no report that is forged, invalid, or has a strange extension", async () => {
  const parameters = await sandbox.addTask({ type: "histogram", length: 4, chunkLength: 2 });
  const task = await createTask({ ...parameters, fetch });
  const report = await task.createReport(1);
  report.bytes[report.bytes.length - 1] ^= 1;
  await task.upload(report);
  const cheat = await createTask({
    ...parameters,
    fetch,
    vdaf: { type: "sumVec", length: 4, bits: 1, chunkLength: 2 },
  });
  await cheat.send([1, 1, 1, 1]);
  await task.send(1, { extensions: [{ type: 9, data: new Uint8Array() }] });

  const { counted, rejections, aggregate } = await sandbox.collect(task.id);
  assert.deepEqual([counted, aggregate], [0, [0n, 0n, 0n, 0n]]);
  assert.match(rejections.join("\n"), /not decrypt\n.*not a valid measurement.*\n.*extensions/);
});

test("the Leader refuses a report from the future", async () => {
  const task = await createTask({ ...(await sandbox.addTask({ type: "count" })), fetch });
  await fails(task.send(true, { time: new Date(Date.now() + 86_400_000) }), "rejected", /reportTooEarly/);
});

test("the origin refuses a token with a wrong signature", async () => {
  const header = (await fetch(protectedUrl)).headers.get("www-authenticate");
  const genuine = await (await createTokenClient({ issuers, fetch })).authorize(header, {
    origin: protectedUrl,
  });
  const status = async (authorization) => (await fetch(protectedUrl, { headers: { authorization } })).status;
  assert.equal(await status(genuine.replace(/.{8}"$/, 'AAAAAAAA"')), 401);
  assert.equal(await status(genuine), 200);
});

test("bad input gets an error that names it", async () => {
  await fails(createSandbox({ url: "here" }), "invalidArgument", /^url/);
  await fails(sandbox.addTask({ type: "mean" }), "rejected", /unknown variant `mean`/);
  await fails(sandbox.addTask({ type: "histogram", length: 4, chunkLength: 0 }), "rejected", /chunk_length/);
  await fails(sandbox.addTask({ type: "histogram", length: 2 ** 31, chunkLength: 9 }), "rejected", /at most/);
  await fails(sandbox.collect("unknown"), "rejected", /no such task/);
  await fails(sandbox.addTask({ type: "sum", bits: 0 }), "rejected", /bits cannot be zero/);
});
