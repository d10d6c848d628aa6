// Histograms by boundaries or labels, and tasks as Divvi Up gives them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTask, encodeTaskConfig, fromDivviUp } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { fails } from "../support/helpers.js";

const sandbox = await createSandbox();

async function total(setup, measurements) {
  const task = await createTask({ ...setup, fetch: sandbox.fetch });
  for (const measurement of measurements) await task.send(measurement);
  return `${(await sandbox.collect(task.id)).aggregate}`;
}

for (const draft of ["dap-01", "dap-07", "dap-09", "dap-18"]) {
  const histogram = (shape) => ({
    type: "histogram",
    ...shape,
    ...(draft !== "dap-01" && { chunkLength: 2 }),
  });

  test(`${draft}: a value counts at the first boundary not below it, and a label in its own bucket`, async () => {
    const byValue = await sandbox.addTask(histogram({ buckets: [0, 10, 2n ** 60n] }), { draft });
    assert.equal(await total(byValue, [0, 1, 10, 11, 2n ** 60n, 2n ** 60n + 1n, 5]), "1,3,2,1");
    const byLabel = await sandbox.addTask(histogram({ labels: ["red", "2", "", "grün"] }), { draft });
    assert.equal(await total(byLabel, ["2", "grün", "grün", ""]), "0,1,1,2");

    for (const wrong of [-1, 0.5, "1"])
      await fails(total(byValue, [wrong]), "invalidArgument", /at least 0$/);
    for (const wrong of [2, "Red", undefined])
      await fails(total(byLabel, [wrong]), "invalidArgument", /labels$/);
  });

  test(`${draft}: a histogram that could be read in two ways is refused`, async () => {
    const setup = await sandbox.addTask({ type: "count" }, { draft });
    for (const [shape, message] of [
      [{ buckets: [2, 2] }, /each above the one before/],
      [{ buckets: [] }, /at least one/],
      [{ buckets: ["a"] }, /buckets\[0\] must be an integer/],
      [{ labels: ["a", "a"] }, /each unlike the others/],
      [{ labels: ["a", "b"], buckets: [1] }, /"buckets" is not known/],
      [{ buckets: [1, 2], length: 2 }, /"length" is not known/],
    ]) {
      await fails(createTask({ ...setup, vdaf: histogram(shape) }), "invalidArgument", message);
    }
  });
}

test("a task's header has only the number of buckets", async () => {
  const { id: _, ...setup } = await sandbox.addTask({ type: "count" }, { draft: "dap-18" });
  const header = async (shape) =>
    (await encodeTaskConfig({ ...setup, vdaf: { type: "histogram", chunkLength: 2, ...shape } })).header;
  assert.equal(await header({ buckets: [5, 9] }), await header({ length: 3 }));
  assert.equal(await header({ labels: ["a", "b", "c"] }), await header({ length: 3 }));
});

const NOISE = { dp_strategy: { dp_strategy: "NoDifferentialPrivacy" } };
const THREE = { length: 3, chunkLength: 2 };
for (const [given, onTheWire, measurement, expected] of [
  [{ type: "count" }, { type: "count" }, true, "1"],
  [{ type: "sum", bits: 4 }, { type: "sum", bits: 4 }, 9, "9"],
  [
    { type: "sum_vec", bits: 4, length: 3, ...NOISE },
    { type: "sumVec", bits: 4, ...THREE },
    [9, 0, 1],
    "9,0,1",
  ],
  [{ type: "count_vec", length: 3 }, { type: "sumVec", bits: 1, ...THREE }, [1, 0, 1], "1,0,1"],
  [{ type: "histogram", length: 3, buckets: null }, { type: "histogram", ...THREE }, 2, "0,0,1"],
  [{ type: "histogram", buckets: ["a", "b", "c"] }, { type: "histogram", ...THREE }, "b", "0,1,0"],
  [{ type: "histogram", buckets: [10, 20], ...NOISE }, { type: "histogram", ...THREE }, 20, "0,1,0"],
]) {
  test(`Divvi Up's ${JSON.stringify(given)}, from the dashboard and from the API`, async () => {
    const vdaf = { ...given, ...(onTheWire.chunkLength && { chunk_length: 2 }) };
    for (const members of [
      { ...vdaf, timePrecisionSeconds: 3600 },
      { vdaf, time_precision_seconds: 3600, name: "a task", expiration: null, min_batch_size: 100 },
    ]) {
      const { id, leader, helper } = await sandbox.addTask(onTheWire);
      assert.equal(
        await total(await fromDivviUp({ id, leader, helper, ...members }), [measurement]),
        expected,
      );
    }
  });
}

test("what is missing from Divvi Up's task is named", async () => {
  const { draft: _, vdaf: __, ...task } = await sandbox.addTask({ type: "count" });
  for (const [given, message] of [
    [null, /the task must be an object/],
    [JSON.stringify(task), /the task must be an object/],
    [{ ...task, type: "count", leader: undefined }, /^leader is missing/],
    [{ ...task, type: "unrecognized" }, /^type must be count, sum/],
    [{ ...task, type: "histogram", buckets: [1, 2], chunk_length: null }, /chunkLength is missing/],
    [{ ...task, type: "histogram", buckets: [1, 2], length: 2, chunk_length: 1 }, /length must be 3/],
  ]) {
    await fails(fromDivviUp(given), "invalidArgument", message);
  }
});
