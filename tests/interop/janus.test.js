// Reports and task configurations from the built package, judged by janus_messages, janus_core and prio.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { opaque, serveDuring, withCors } from "../support/helpers.js";
import { inEachRuntime, ROOT } from "../support/runtimes.js";
import { needsVectors, vectorJson } from "../support/vectors.js";

function janus(question) {
  const options = { input: JSON.stringify(question), stdio: "pipe", maxBuffer: 1 << 28 };
  return JSON.parse(execFileSync(join(ROOT, "target/janus/debug/janus-oracle"), options));
}

const taskId = "5a".repeat(32);
const x25519 = janus({ keypair: { id: 7, kem: 0x20 } });
const p256 = janus({ keypair: { id: 200, kem: 0x10 } });
const keys = { leader: x25519, helper: p256 };

/** Runs in the runtime. Integers travel as decimal strings. */
async function createReports({ taskId, vdaf, leader, helper, measurements, random = "", extension }) {
  const task = await kit.createTask({
    id: kit.unhex(taskId),
    draft: "dap-09",
    leader: "https://leader.invalid/",
    helper: "https://helper.invalid/",
    timePrecisionSeconds: 3600,
    vdaf,
    hpkeConfigs: { leader: kit.unhex(leader.config), helper: kit.unhex(helper.config) },
  });
  const revive = (value) =>
    Array.isArray(value) ? value.map(revive) : typeof value === "string" ? BigInt(value) : value;
  const extensions = extension && [{ type: extension.type, data: kit.unhex(extension.data) }];
  const options = { time: new Date(1_700_003_599_999), extensions };
  const reports = [];
  for (const measurement of measurements) {
    const { id, bytes } = await kit.withRandom(random, () => task.createReport(revive(measurement), options));
    reports.push({ id, bytes: kit.hex(bytes) });
  }
  return reports;
}

async function roundTrip(run, batch) {
  const reports = await run(createReports, { taskId, ...keys, ...batch });
  const opened = janus({
    aggregate: { taskId, ...keys, ...batch, reports: reports.map(({ bytes }) => bytes) },
  });
  assert.deepEqual(
    opened.reports.map(({ id }) => id),
    reports.map(({ id }) => id),
  );
  return opened;
}

const list = (length, item) => Array.from({ length }, (_, index) => item(index));
const totals = (length, item) => `[${list(length, item).join(", ")}]`;
const max = (bits) => 2n ** BigInt(bits) - 1n;

const BATCHES = [
  [{ type: "count" }, [true, false, 1, 0, true], "3"],
  [{ type: "sum", bits: 1 }, [1, 0, 1], "2"],
  [{ type: "sum", bits: 7 }, [127, 0, 42], "169"],
  [{ type: "sum", bits: 64 }, [`${max(64)}`, Number.MAX_SAFE_INTEGER], `${max(64) + max(53)}`],
  [{ type: "histogram", length: 1, chunkLength: 1 }, [0, 0], "[2]"],
  [{ type: "histogram", length: 4, chunkLength: 9 }, [3, "0"], "[1, 0, 0, 1]"],
  [{ type: "histogram", length: 7, chunkLength: 1 }, [0, 6, 6], "[1, 0, 0, 0, 0, 0, 2]"],
  [{ type: "histogram", length: 1000, chunkLength: 32 }, [999], totals(1000, (i) => Number(i === 999))],
  [{ type: "sumVec", length: 1, bits: 127, chunkLength: 11 }, [[`${max(127)}`]], `[${max(127)}]`],
  [
    { type: "sumVec", length: 3, bits: 4, chunkLength: 5 },
    [
      [15, 0, 7],
      [1, 2, "15"],
    ],
    "[16, 2, 22]",
  ],
  [
    { type: "sumVec", length: 1000, bits: 8, chunkLength: 89 },
    [list(1000, (i) => i % 256)],
    totals(1000, (i) => i % 256),
  ],
];

inEachRuntime("Janus 0.7 and prio 0.16", (run) => {
  for (const [vdaf, measurements, total] of BATCHES) {
    test(`aggregate ${JSON.stringify(vdaf)}`, async () => {
      assert.equal((await roundTrip(run, { vdaf, measurements })).total, total);
    });
  }

  test("find a rounded time and the extensions, with the KEMs the other way round", async () => {
    const extension = { type: 0, data: "c0ffee" };
    const batch = { vdaf: { type: "count" }, measurements: [1], leader: p256, helper: x25519, extension };
    const [report] = (await roundTrip(run, batch)).reports;
    assert.equal(report.time, 1_700_002_800);
    assert.deepEqual(report.extensions, [["Tbd(c0ffee)"], ["Tbd(c0ffee)"]]);
  });

  test("refuse a report made for other parameters", async () => {
    const vdaf = { type: "sumVec", length: 4, bits: 1, chunkLength: 2 };
    const [{ bytes }] = await run(createReports, { taskId, ...keys, vdaf, measurements: [[1, 1, 0, 0]] });
    const aggregate = {
      taskId,
      ...keys,
      vdaf: { type: "histogram", length: 4, chunkLength: 2 },
      reports: [bytes],
    };
    assert.throws(() => janus({ aggregate }), /proof verifier check failed/);
  });

  test("aggregate what `send` uploads over HTTP, to keys that it fetched", async (t) => {
    const reports = [];
    const unknownSuite = Buffer.concat([Buffer.from("01647a00010001", "hex"), opaque(2, "post-quantum")]);
    const aggregator = (key) =>
      withCors(async (request) => {
        if (request.method === "GET") {
          return new Response(opaque(2, Buffer.concat([unknownSuite, Buffer.from(key.config, "hex")])));
        }
        reports.push(Buffer.from(await request.arrayBuffer()).toString("hex"));
        return new Response();
      });
    const leader = await serveDuring(t, () => aggregator(keys.leader));
    const helper = await serveDuring(t, () => aggregator(keys.helper));
    const vdaf = { type: "sum", bits: 8 };
    await run(
      async (taskId, parameters) => {
        const task = await kit.createTask({ id: kit.unhex(taskId), ...parameters });
        return [await task.send(200), await task.send(55)];
      },
      taskId,
      { draft: "dap-09", leader, helper, timePrecisionSeconds: 60, vdaf },
    );
    assert.equal(janus({ aggregate: { taskId, vdaf, ...keys, reports } }).total, "255");
  });

  test("decrypt the very shares of the VDAF-08 vectors", needsVectors, async () => {
    for (const [type, file] of Object.entries({
      count: "Count",
      sum: "Sum",
      sumVec: "SumVec",
      histogram: "Histogram",
    })) {
      const { bits, length, chunk_length: chunkLength, prep } = vectorJson(`dap/vdaf-08/Prio3${file}_0.json`);
      assert.ok(prep.length > 0);
      for (const { measurement, nonce, rand, public_share, input_shares } of prep) {
        const batch = {
          vdaf: { type, bits, length, chunkLength },
          measurements: [measurement],
          random: nonce + rand,
        };
        const [report] = (await roundTrip(run, batch)).reports;
        assert.deepEqual([report.publicShare, report.inputShares], [public_share, input_shares]);
      }
    }
  });

  test("decode each kind of task configuration", async () => {
    const timeInterval = [{ type: "timeInterval" }, "TimeInterval"];
    const unlimited = [{ type: "leaderSelected" }, "FixedSize { max_batch_size: 0 }"];
    const limited = [{ type: "leaderSelected", maxBatchSize: 70_000 }, "FixedSize { max_batch_size: 70000 }"];
    for (const [vdaf, described, [batchMode, query]] of [
      [{ type: "count" }, "Prio3Count", timeInterval],
      [{ type: "sum", bits: 9 }, "Prio3Sum { bits: 9 }", unlimited],
      [
        { type: "sumVec", length: 300, bits: 2, chunkLength: 25 },
        "Prio3SumVec { length: 300, bits: 2, chunk_length: 25 }",
        limited,
      ],
      [
        { type: "histogram", length: 12, chunkLength: 3 },
        "Prio3Histogram { length: 12, chunk_length: 3 }",
        limited,
      ],
      [{ type: "poplar1", bits: 256 }, "Poplar1 { bits: 256 }", timeInterval],
    ]) {
      // Neither URL is in normal form, and both must arrive as they are.
      const same = {
        info: "naïve",
        leader: "https://Leader.example",
        helper: "https://helper.example:443/dap",
        minBatchSize: 50,
        maxBatchQueryCount: 2,
      };
      const bytes = await run(
        async (config) =>
          kit.hex((await kit.encodeTaskConfig({ ...config, expiration: new Date(5e12 + 999) })).bytes),
        { ...same, draft: "dap-09", timePrecisionSeconds: 300, vdaf, batchMode },
      );
      const expected = { ...same, timePrecision: 300, expiration: 5e9, dp: "None", vdaf: described, query };
      assert.deepEqual(janus({ taskConfig: bytes }), expected);
    }
  });
});
