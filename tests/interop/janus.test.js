// Each draft's reports, through the releases of Janus and prio that speak it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { opaque, serveDuring, withCors } from "../support/helpers.js";
import { aggregate, createReports, janus, keypair, keys, roundTrip, taskId } from "../support/janus.js";
import { inEachRuntime } from "../support/runtimes.js";
import { needsVectors, vectorJson } from "../support/vectors.js";

const list = (length, item) => Array.from({ length }, (_, index) => item(index));
const totals = (length, item) => `[${list(length, item).join(", ")}]`;
const max = (bits) => 2n ** BigInt(bits) - 1n;
const bools = (digits) => [...digits].map((digit) => digit === "1");
const FIELD_64 = 2n ** 64n - 2n ** 32n + 1n;

const COUNT = [{ type: "count" }, [true, false, 1, 0, true], "3"];
const SUMS_OF_BITS = [
  [{ type: "sum", bits: 1 }, [1, 0, 1], "2"],
  [{ type: "sum", bits: 7 }, [127, 0, 42], "169"],
  [{ type: "sum", bits: 64 }, [max(64), Number.MAX_SAFE_INTEGER], `${max(64) + max(53)}`],
];
const SINCE_07 = [
  COUNT,
  [{ type: "histogram", length: 1, chunkLength: 1 }, [0, 0], "[2]"],
  [{ type: "histogram", length: 4, chunkLength: 9 }, [3, 0n], "[1, 0, 0, 1]"],
  [{ type: "histogram", length: 7, chunkLength: 1 }, [0, 6, 6], "[1, 0, 0, 0, 0, 0, 2]"],
  [{ type: "histogram", length: 1000, chunkLength: 32 }, [999], totals(1000, (i) => Number(i === 999))],
  [{ type: "poplar1", bits: 1 }, [[true], [1], [false]], "[1, 2]", ["0", "1"]],
  [{ type: "poplar1", bits: 5 }, ["10110", "10111", "00000"].map(bools), "[1, 0, 2]", ["000", "100", "101"]],
  [{ type: "poplar1", bits: 5 }, ["10110", "10111"].map(bools), "[1, 0]", ["10110", "11110"]],
];
const UP_TO_09 = [
  ...SUMS_OF_BITS,
  ...SINCE_07,
  [{ type: "sumVec", length: 1, bits: 127, chunkLength: 11 }, [[max(127)]], `[${max(127)}]`],
  [
    { type: "sumVec", length: 3, bits: 4, chunkLength: 5 },
    [
      [15, 0, 7],
      [1, 2, 15n],
    ],
    "[16, 2, 22]",
  ],
  [
    { type: "sumVec", length: 1000, bits: 8, chunkLength: 89 },
    [list(1000, (i) => i % 256)],
    totals(1000, (i) => i % 256),
  ],
];
const MULTIPROOF = { type: "sumVecField64MultiproofHmacSha256Aes128", length: 2, chunkLength: 3, proofs: 3 };

/** For each draft: a VDAF, measurements, their total, and Poplar1's prefixes. */
const BATCHES = {
  "dap-01": [
    COUNT,
    ...SUMS_OF_BITS,
    [{ type: "histogram", buckets: [0] }, [0, 1, 2], "[1, 2]"],
    [{ type: "histogram", buckets: [1, 10, max(64)] }, [1, 2, 10, 11, max(64), 2n ** 64n], "[1, 2, 2, 1]"],
  ],
  "dap-07": UP_TO_09,
  "dap-09": [
    ...UP_TO_09,
    [
      { ...MULTIPROOF, bits: 63 },
      [
        [max(63), 1],
        [2, 3],
      ],
      `[${max(63) + 2n}, 4]`,
    ],
  ],
  "dap-18": [
    ...SINCE_07,
    [{ type: "sum", max: 1 }, [1, 0, 1], "2"],
    [{ type: "sum", max: 100 }, [100, 64, 63, 37, 0], "264"],
    [{ type: "sum", max: FIELD_64 - 1n }, [FIELD_64 - 1n], `${FIELD_64 - 1n}`],
    [{ type: "sumVec", length: 1, max: max(64), chunkLength: 9 }, [[max(64)], [1]], `[${2n ** 64n}]`],
    [
      { type: "sumVec", length: 3, max: 8, chunkLength: 5 },
      [
        [8, 0, 7],
        [1, 2, 8n],
      ],
      "[9, 2, 15]",
    ],
    [{ type: "multihotCountVec", length: 1, maxWeight: 1, chunkLength: 1 }, [[true], [0]], "[1]"],
    [
      { type: "multihotCountVec", length: 5, maxWeight: 3, chunkLength: 4 },
      ["10101", "00100"].map(bools),
      "[1, 0, 2, 0, 1]",
    ],
    [
      { type: "l1BoundSum", length: 3, max: 10, chunkLength: 7 },
      [
        [10, 0, 0],
        [3, 3, 4],
        [0, 0, 0],
      ],
      "[13, 3, 4]",
    ],
  ],
};

const name = (vdaf) => Object.values(vdaf).join(" ");
const count = { vdaf: { type: "count" }, measurements: [1] };

inEachRuntime("Janus and prio", (run) => {
  for (const [draft, batches] of Object.entries(BATCHES)) {
    for (const [vdaf, measurements, total, prefixes] of batches) {
      test(`${draft}: aggregate ${name(vdaf)}`, async () => {
        assert.equal((await roundTrip(run, { draft, vdaf, measurements, prefixes })).total, total);
      });
    }

    test(`${draft}: open each HPKE suite`, async () => {
      for (const aead of [1, 2, 3]) {
        const [leader, helper] = [keypair(1, 0x10, aead), keypair(2, 0x20, aead)];
        assert.equal((await roundTrip(run, { draft, ...count, leader, helper })).total, "1");
      }
    });

    test(`${draft}: aggregate what \`send\` uploads over HTTP, to keys that it fetched`, async (t) => {
      const reports = [];
      const unknownSuite = Buffer.concat([Buffer.from("01647a00010001", "hex"), opaque(2, "post-quantum")]);
      const aggregator = (key) =>
        withCors(async (request) => {
          const config = Buffer.from(key.config, "hex");
          if (request.method === "GET") {
            return new Response(
              draft === "dap-01" ? config : opaque(2, Buffer.concat([unknownSuite, config])),
            );
          }
          reports.push(Buffer.from(await request.arrayBuffer()).toString("hex"));
          return new Response();
        });
      const leader = await serveDuring(t, () => aggregator(keys.leader));
      const helper = await serveDuring(t, () => aggregator(keys.helper));
      const rest = {
        timePrecisionSeconds: 60,
        info: "http",
        minBatchSize: 1,
        batchMode: { type: "timeInterval" },
      };
      const taskConfig = await run(
        async (taskId, config) => {
          const task = await kit.createTask({ id: kit.unhex(taskId), ...config });
          for (const measurement of [true, false, true]) await task.send(measurement);
          return config.draft === "dap-18" ? kit.hex((await kit.encodeTaskConfig(config)).bytes) : "";
        },
        taskId,
        { draft, leader, helper, vdaf: count.vdaf, ...rest },
      );
      assert.equal(aggregate({ draft, vdaf: count.vdaf, taskConfig, reports }).total, "2");
    });
  }

  test("find a rounded time, and each extension in its place", async () => {
    const coffee = { type: 0, data: "c0ffee" };
    const mixed = [
      { type: 9, data: "09", public: true },
      { type: 4, data: "" },
      { ...coffee, public: true },
      { type: 2, data: "02" },
    ];
    for (const [draft, extensions, expected] of [
      ["dap-01", [coffee], [1_700_002_800, "00000003c0ffee", undefined]],
      ["dap-07", [coffee], [1_700_002_800, undefined, Array(2).fill(["Tbd(c0ffee)"])]],
      ["dap-09", [coffee], [1_700_002_800, undefined, Array(2).fill(["Tbd(c0ffee)"])]],
      ["dap-18", mixed, [472_223, "00000003c0ffee" + "0009000109", Array(2).fill("0002000102" + "00040000")]],
    ]) {
      const [report] = (await roundTrip(run, { draft, ...count, extensions })).reports;
      assert.deepEqual([report.time, report.publicExtensions, report.extensions], expected);
    }
  });

  test("refuse a report made for other parameters", async () => {
    const [draft, sizes] = ["dap-09", { length: 4, chunkLength: 2 }];
    const vdaf = { type: "sumVec", bits: 1, ...sizes };
    const { reports } = await createReports(run, { draft, vdaf, measurements: [[1, 1, 0, 0]] });
    const batch = { draft, vdaf: { type: "histogram", ...sizes }, reports: [reports[0].bytes] };
    assert.throws(() => aggregate(batch), /proof verifier check failed/);
  });

  // Those of VDAF-20 have a context that no DAP task gives, so only the Rust tests can replay them.
  test("decrypt the very shares of the VDAF-01, -07 and -08 vectors", needsVectors, async () => {
    const files = {
      count: "Prio3Count",
      sum: "Prio3Sum",
      sumVec: "Prio3SumVec",
      histogram: "Prio3Histogram",
    };
    const later = (folder) =>
      Object.entries({ ...files, poplar1: "Poplar1" }).map(([type, file]) => [type, `${folder}/${file}_0`]);
    const first = ["count", "sum", "histogram"].map((type) => [
      type,
      `vdaf-01/${files[type].replace("3", "3Aes128")}`,
    ]);
    for (const [draft, cases] of [
      ["dap-01", first],
      ["dap-07", later("vdaf-07")],
      ["dap-09", later("vdaf-08")],
    ]) {
      for (const [type, file] of cases) {
        const { bits, length, buckets, chunk_length: chunkLength, prep } = vectorJson(`dap/${file}.json`);
        assert.ok(prep.length > 0);
        for (const { measurement, nonce, rand = "01".repeat(80), public_share, input_shares } of prep) {
          const { reports } = await roundTrip(run, {
            draft,
            vdaf: { type, bits, length, buckets, chunkLength },
            measurements: [
              type === "poplar1" ? bools(measurement.toString(2).padStart(bits, "0")) : measurement,
            ],
            prefixes: ["0"],
            random: nonce + rand,
          });
          assert.deepEqual(
            [reports[0].publicShare, reports[0].inputShares],
            [public_share, input_shares],
            file,
          );
        }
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
      [
        { ...MULTIPROOF, bits: 9 },
        "Prio3SumVecField64MultiproofHmacSha256Aes128 { length: 2, bits: 9, chunk_length: 3, proofs: 3 }",
        limited,
      ],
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
