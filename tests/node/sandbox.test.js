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

for (const draft of ["dap-01", "dap-07", "dap-09", "dap-18"]) {
  test(`${draft}: a replay is not counted`, async () => {
    const task = await createTask({ ...(await sandbox.addTask({ type: "count" }, { draft })), fetch });
    const report = await task.createReport(true);
    assert.deepEqual(await task.uploadAll([report, report]), { refused: [] });
    await task.upload(report);
    assert.deepEqual(await sandbox.collect(task.id), { counted: 1, rejections: [], aggregate: 1n });
  });
}

for (const draft of ["dap-07", "dap-09", "dap-18"]) {
  test(`${draft}: Poplar1 counts the prefixes given, in their order, at any level`, async () => {
    const task = await createTask({
      ...(await sandbox.addTask({ type: "poplar1", bits: 8 }, { draft })),
      fetch,
    });
    for (const byte of [0b1010_0000, 0b1011_1111, 0b0000_0001]) await task.send(Uint8Array.of(byte));
    const counts = async (...prefixes) => (await sandbox.collect(task.id, { prefixes })).aggregate;
    assert.deepEqual(await counts("101", "000", "111"), [2n, 1n, 0n]);
    assert.deepEqual(await counts("00000001", "10100001"), [1n, 0n]);
    assert.deepEqual(await counts([true]), [2n]);
  });
}

test("dap-18 counts no report that was made for another configuration", async () => {
  const parameters = await sandbox.addTask({ type: "count" }, { draft: "dap-18" });
  await (await createTask({ ...parameters, minBatchSize: 2, fetch })).send(true);
  assert.deepEqual((await sandbox.collect(parameters.id)).rejections, ["a share does not decrypt"]);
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
  await fails(sandbox.addTask({ type: "histogram", length: 4, chunkLength: 0 }), "rejected", /chunkLength/);
  await fails(sandbox.addTask({ type: "histogram", length: 2 ** 31, chunkLength: 9 }), "rejected", /at most/);
  await fails(sandbox.collect("unknown"), "rejected", /no such task/);
  await fails(sandbox.addTask({ type: "sum", bits: 0 }), "rejected", /bits is missing, zero/);
  await fails(
    sandbox.addTask({ type: "poplar1", bits: 4 }, { draft: "dap-01" }),
    "rejected",
    /does not have/,
  );
  const { id } = await sandbox.addTask({ type: "poplar1", bits: 4 });
  for (const prefixes of [[], ["00000"], ["0", "11"], ["2"]]) {
    await fails(sandbox.collect(id, { prefixes }), "rejected", /prefix/);
  }
});

test("a sum of dap-01 is right up to 64 bits", async () => {
  const sandbox = await createSandbox();
  const setup = await sandbox.addTask({ type: "sum", bits: 64 }, { draft: "dap-01" });
  const task = await createTask({ ...setup, fetch: sandbox.fetch });
  for (const value of [2 ** 32, 2n ** 64n - 1n]) await task.send(value);
  assert.equal((await sandbox.collect(task.id)).aggregate, 2n ** 64n + 2n ** 32n - 1n);
});
