import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { runInNewContext } from "node:vm";
import { createTask } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { atOffset, damaged, fails, opaque } from "../support/helpers.js";
import { loadWatched } from "../support/memory.js";

const memory = await loadWatched("dap");
const sandbox = await createSandbox();
const parameters = await sandbox.addTask({ type: "count" });
const dap18 = await sandbox.addTask({ type: "count" }, { draft: "dap-18" });
const noRequests = () => assert.fail("a request was made");
const keyList = async (role) =>
  Buffer.from(await (await sandbox.fetch(`${parameters[role]}hpke_config`)).arrayBuffer());
const hpkeConfigs = { leader: await keyList("leader"), helper: await keyList("helper") };
const offline = (changes) => createTask({ ...parameters, fetch: noRequests, hpkeConfigs, ...changes });

describe("measurements", () => {
  const sumVec = { type: "sumVec", length: 2, bits: 4, chunkLength: 3 };
  const multihot = { type: "multihotCountVec", length: 3, maxWeight: 2, chunkLength: 2 };
  const poplar1 = { type: "poplar1", bits: 12 };
  const notIntegers = [
    -1,
    -1n,
    0.5,
    Number.NaN,
    Number.POSITIVE_INFINITY,
    2n ** 128n,
    "1",
    null,
    undefined,
    {},
    Symbol(),
  ];

  for (const [vdaf, wrong, message, right, total, draft] of [
    [{ type: "count" }, [2, [1], ...notIntegers], /true, false, 0 or 1$/, true, 1n],
    [{ type: "sum", bits: 8 }, [256, 2 ** 32, true, [1], ...notIntegers], /from 0 to 255$/, 255, 255n],
    [
      { type: "sum", bits: 64 },
      [2 ** 53, 2n ** 64n],
      /0 to 18446744073709551615 \(a bigint/,
      2n ** 60n,
      2n ** 60n,
    ],
    [
      { type: "histogram", length: 3, chunkLength: 2 },
      [3, 2 ** 32, 2n ** 64n, ...notIntegers],
      /from 0 to 2$/,
      2,
      [0n, 0n, 1n],
    ],
    [
      sumVec,
      [[], [1, 2, 3], "12", 1, { length: 2 }, new Array(2 ** 32 - 1)],
      /length 2, each .* 0 to 15$/,
      Uint8Array.of(15, 1),
      [15n, 1n],
    ],
    [
      sumVec,
      [16, true, ...notIntegers].map((bad) => [0, bad]),
      /^element 1 .* 0 to 15$/,
      BigUint64Array.of(3n, 4n),
      [3n, 4n],
    ],
    [
      { type: "histogram", buckets: [5, 9] },
      [true, ...notIntegers],
      /integer of at least 0$/,
      9,
      [0n, 1n, 0n],
      "dap-01",
    ],
    [{ type: "sum", max: 100 }, [101, 127, ...notIntegers], /from 0 to 100$/, 100, 100n, "dap-18"],
    [
      multihot,
      [
        [true, 2, 0],
        [0, "1", 0],
      ],
      /^element 1 .* true, false, 0 or 1$/,
      Uint8Array.of(0, 1, 0),
      [0n, 1n, 0n],
      "dap-18",
    ],
    [
      multihot,
      [[true, true, true]],
      /true elements must be at most 2$/,
      [true, false, true],
      [1n, 0n, 1n],
      "dap-18",
    ],
    [
      { type: "l1BoundSum", length: 2, max: 9, chunkLength: 3 },
      [
        [5, 5],
        [9, 9],
      ],
      /sum must be at most 9$/,
      [5, 4],
      [5n, 4n],
      "dap-18",
    ],
    [
      poplar1,
      [[true], new Uint8Array(1), new Uint8Array(12), "ab", 5],
      /12 booleans, or 2 bytes$/,
      atOffset([0xab, 0xc0]),
      [1n],
    ],
    [
      poplar1,
      [Uint8Array.of(0xab, 0xc1)],
      /rest of its last byte must be zero$/,
      [1, 0, 1, 0, 1, 0, 1, 1, 1, 1, 0, 0],
      [1n],
    ],
  ]) {
    test(`${vdaf.type}: a wrong one is told ${message} before any request, and the next call works`, async (t) => {
      const fetch = t.mock.fn(sandbox.fetch);
      const task = await createTask({ ...(await sandbox.addTask(vdaf, { draft })), fetch });
      for (const measurement of wrong) await fails(task.send(measurement), "invalidArgument", message);
      assert.equal(fetch.mock.callCount(), 0);
      await task.send(right);
      assert.deepEqual((await sandbox.collect(task.id, { prefixes: ["101010111100"] })).aggregate, total);
    });
  }

  test("an error does not repeat the value", async () => {
    const task = await offline({ vdaf: { type: "sum", bits: 8 } });
    assert.doesNotMatch((await fails(task.send(31337), "invalidArgument")).message, /31337/);
  });

  test("the wasm's copy is wiped when the call ends, however it ends", async () => {
    const secret = 0x9e37_79b9_7f4a_7c15n;
    const bits = Buffer.from([...secret.toString(2)].reverse().map(Number));
    // Not the first few, which an allocator would overwrite anyway.
    const isInMemory = () => Buffer.from(memory.buffer).includes(bits.subarray(16, 56));
    for (const fetch of [sandbox.fetch, async () => new Response("no keys")]) {
      const task = await createTask({ ...(await sandbox.addTask({ type: "sum", bits: 64 })), fetch });
      const sending = task.send(secret).catch(() => {});
      assert.equal(isInMemory(), true);
      await sending;
      assert.equal(isInMemory(), false);
    }
  });

  test("an array is copied at the call", async () => {
    const task = await createTask({ ...(await sandbox.addTask(sumVec)), fetch: sandbox.fetch });
    const measurement = [1, 2];
    const sending = task.send(measurement);
    measurement.fill(9);
    await sending;
    assert.deepEqual((await sandbox.collect(task.id)).aggregate, [1n, 2n]);
  });
});

describe("createTask", () => {
  test("names the option that is wrong", async () => {
    const throwing = Object.defineProperty({}, "type", { get: noRequests });
    for (const [changes, code, message] of [
      [{ id: "AAAA" }, "invalidArgument", /^id must be 32 bytes/],
      [{ id: undefined }, "invalidArgument", /^id is missing/],
      [{ draft: "dap-13" }, "unsupported", /use dap-01, dap-07, dap-09, dap-18$/],
      [{ draft: "dap-18" }, "invalidArgument", /^dap-18 needs the task's whole configuration/],
      [
        { ...dap18, vdaf: { type: "sum", bits: 8 } },
        "invalidArgument",
        /^in dap-18: "bits" .* use type, max$/,
      ],
      [
        { ...dap18, vdaf: { type: "sum", max: 2n ** 64n - 1n } },
        "invalidArgument",
        /below 18446744069414584321/,
      ],
      [{ ...dap18, vdaf: { type: "sum", max: 2 ** 53 } }, "invalidArgument", /^vdaf.max .*a bigint/],
      [{ draft: "dap-01", vdaf: { type: "histogram", buckets: [1, 1] } }, "invalidArgument", /each above/],
      [{ draft: "dap-01", vdaf: { type: "histogram", buckets: [] } }, "invalidArgument", /at least one/],
      [
        { draft: "dap-01", vdaf: { type: "histogram", buckets: [0.5] } },
        "invalidArgument",
        /^vdaf.buckets\[0\]/,
      ],
      [{ draft: "dap-01", vdaf: { type: "poplar1", bits: 8 } }, "unsupported", /use count, sum, histogram$/],
      [{ store: new Map() }, "invalidArgument", /^store must have/],
      [{ maxQueuedReports: 0 }, "invalidArgument", /^maxQueuedReports/],
      [{ draft: "latest" }, "invalidArgument", /"latest" is not the name of a draft/],
      [{ leader: "/dap/" }, "invalidArgument", /^leader: not an absolute/],
      [{ leader: "https://a.example/?x" }, "invalidArgument", /^leader: .*no query/],
      [{ helper: "http://helper.example/" }, "invalidArgument", /^helper: .*must be https/],
      [{ helper: parameters.leader.slice(0, -1) }, "invalidArgument", /the same URL/],
      [{ timePrecisionSeconds: 0 }, "invalidArgument", /^timePrecisionSeconds must be an integer from 1/],
      [{ vdaf: "count" }, "invalidArgument", /^vdaf must be an object/],
      [{ vdaf: throwing }, "invalidArgument", /^vdaf/],
      [{ vdaf: { type: "mean" } }, "invalidArgument", /^vdaf.type must be one of count, sum/],
      [
        { vdaf: { type: "sum", bits: 128 } },
        "invalidArgument",
        /^vdaf.bits must be an integer from 1 to 127/,
      ],
      [{ vdaf: { type: "sum", bits: 8, max: 9 } }, "invalidArgument", /"max" is not known in vdaf/],
      [{ vdaf: { type: "histogram", length: 4, chunkLength: 0 } }, "invalidArgument", /^vdaf.chunkLength/],
      [{ vdaf: { type: "histogram", length: 4, chunkLength: 2 ** 32 - 1 } }, "tooLarge", /limit is 8388608/],
      [{ vdaf: { type: "sumVec", length: 2 ** 32 - 1, bits: 127, chunkLength: 1 } }, "tooLarge", /limit/],
      [{ vdaf: { type: "l1BoundSum" } }, "unsupported", /^dap-09 has no l1BoundSum/],
      [{ hpkeConfig: hpkeConfigs }, "invalidArgument", /"hpkeConfig" is not known/],
      [{ hpkeConfigs: { leader: hpkeConfigs.leader } }, "invalidArgument", /^hpkeConfigs.helper is missing/],
      [
        { hpkeConfigs: { ...hpkeConfigs, leader: Uint8Array.of(1) } },
        "malformed",
        /^hpkeConfigs.leader: .*cut short/,
      ],
      [{ retries: -1 }, "invalidArgument", /^retries/],
      [{ timeoutSeconds: "5" }, "invalidArgument", /^timeoutSeconds/],
      [{ fetch: 5 }, "invalidArgument", /^fetch/],
      [{ headers: { "not a name": "x" } }, "invalidArgument", /^headers/],
    ]) {
      await fails(offline(changes), code, message);
    }
    await fails(createTask(), "invalidArgument", /must be an object/);
  });

  test("takes an ID padded, in any view, or from another realm", async () => {
    const bytes = Uint8Array.from(Buffer.from(parameters.id, "base64url"));
    const foreign = runInNewContext("Uint8Array.from(bytes)", { bytes });
    for (const id of [`${parameters.id}=`, bytes.buffer, atOffset(bytes), foreign, foreign.buffer]) {
      assert.equal((await offline({ id })).id, parameters.id);
    }
    const view = new DataView(bytes.buffer);
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    for (const id of [bytes, bytes.buffer, view]) await fails(offline({ id }), "invalidArgument", /detached/);
  });

  test("a vector of 100,000 elements makes a report", async () => {
    const task = await offline({ vdaf: { type: "sumVec", length: 100_000, bits: 1, chunkLength: 393 } });
    const { bytes } = await task.createReport(new Uint8Array(100_000).fill(1));
    assert.equal(Math.floor(bytes.length / 100_000), 16);
  });
});

describe("createReport", () => {
  test("gives a fresh ID, and the present time rounded down", async (t) => {
    const task = await offline();
    t.mock.timers.enable({ apis: ["Date"], now: 7_300_000 });
    const [first, second] = [await task.createReport(true), await task.createReport(true)];
    assert.notEqual(first.id, second.id);
    assert.equal(Buffer.from(first.bytes).toString("base64url", 0, 16), first.id);
    assert.equal(Buffer.from(first.bytes).readBigUInt64BE(16), 7200n);
  });

  test("names the option that is wrong", async () => {
    const task = await offline();
    const extension = { type: 1, data: new Uint8Array(40_000) };
    for (const [options, code, message] of [
      [{ time: Date.now() }, "invalidArgument", /^time must be a valid Date/],
      [{ time: new Date(Number.NaN) }, "invalidArgument", /^time/],
      [{ time: new Date(-1) }, "invalidArgument", /^time/],
      [{ signal: {} }, "invalidArgument", /^signal/],
      [{ extensions: [{ ...extension, type: 65_536 }] }, "invalidArgument", /^extensions\[0\].type/],
      [{ extensions: [{ ...extension, public: true }] }, "invalidArgument", /no public extensions/],
      [{ extensions: [extension, extension] }, "invalidArgument", /given twice/],
      [{ extensions: [extension, { ...extension, type: 2 }] }, "tooLarge", /at most 65535/],
      [null, "invalidArgument", /must be an object/],
    ]) {
      await fails(task.createReport(true, options), code, message);
    }
  });

  test("dap-01 says when a report cannot fit, or an extension cannot be private", async () => {
    const task = await offline({
      draft: "dap-01",
      vdaf: { type: "histogram", buckets: [...Array(2000).keys()] },
    });
    await fails(task.createReport(1), "tooLarge", /dap-01 takes \d+ bytes, but at most 65535 fit/);
    const extensions = [{ type: 1, data: new Uint8Array(), public: false }];
    await fails(task.createReport(1, { extensions }), "invalidArgument", /no private extensions/);
  });

  test("dap-18 takes no type both as public and as private", async () => {
    const extensions = [true, false].map((isPublic) => ({
      type: 1,
      data: new Uint8Array(),
      public: isPublic,
    }));
    await fails((await offline(dap18)).createReport(1, { extensions }), "invalidArgument", /given twice/);
  });

  test("says so when there is no random source, and recovers", async (t) => {
    const task = await offline();
    t.mock.method(crypto, "getRandomValues", noRequests, { times: 1 });
    await fails(task.createReport(true), "internal", /getRandomValues/);
    assert.equal((await task.createReport(true)).id.length, 22);
  });
});

describe("an aggregator's keys", () => {
  const config = (suite, key) => Buffer.concat([Buffer.from(`01${suite}`, "hex"), opaque(2, key)]);
  const withKeys = async (body) =>
    (await offline({ hpkeConfigs: undefined, fetch: async () => new Response(body) })).createReport(true);

  test("are refused with the reason", async () => {
    for (const [body, code, message] of [
      [opaque(2, ""), "malformed", /keys: .* is empty/],
      ["<!doctype html>", "malformed", /keys: .* cut short/],
      [
        opaque(2, config("002100030002", Buffer.alloc(56))),
        "unsupported",
        /KEM 0x0021, KDF 0x0003, AEAD 0x0002/,
      ],
      [opaque(2, config("001000010001", Buffer.alloc(65, 4))), "malformed", /not a point/],
      [opaque(2, config("002000010001", Buffer.alloc(32))), "malformed", /small order/],
      [new Uint8Array(2 ** 20 + 1), "tooLarge", /over 1048576 bytes/],
    ]) {
      await fails(withKeys(body), code, message);
    }
  });

  test("never trap the wasm, however damaged", async () => {
    for (const body of damaged(hpkeConfigs.leader)) {
      // One that is still a key is the same for both.
      await assert.rejects(withKeys(body), { code: /^(malformed|unsupported|policy)$/ });
    }
  });
});
