import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { runInNewContext } from "node:vm";
import { createTask, encodeTaskConfig } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import instantiate from "../../pkg/wasm/dap.js";
import { atOffset, damaged, fails, opaque } from "../support/helpers.js";

const sandbox = await createSandbox();
const parameters = await sandbox.addTask({ type: "count" });
const noRequests = () => assert.fail("a request was made");
const keyList = async (role) =>
  Buffer.from(await (await sandbox.fetch(`${parameters[role]}hpke_config`)).arrayBuffer());
const hpkeConfigs = { leader: await keyList("leader"), helper: await keyList("helper") };
const offline = (changes) => createTask({ ...parameters, fetch: noRequests, hpkeConfigs, ...changes });

describe("measurements", () => {
  const sumVec = { type: "sumVec", length: 2, bits: 4, chunkLength: 3 };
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

  for (const [vdaf, wrong, message, right, total] of [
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
  ]) {
    test(`${vdaf.type}: a wrong one is told ${message} before any request, and the next call works`, async (t) => {
      const fetch = t.mock.fn(sandbox.fetch);
      const task = await createTask({ ...(await sandbox.addTask(vdaf)), fetch });
      for (const measurement of wrong) await fails(task.send(measurement), "invalidArgument", message);
      assert.equal(fetch.mock.callCount(), 0);
      await task.send(right);
      assert.deepEqual((await sandbox.collect(task.id)).aggregate, total);
    });
  }

  test("an error does not repeat the value", async () => {
    const task = await offline({ vdaf: { type: "sum", bits: 8 } });
    assert.doesNotMatch((await fails(task.send(31337), "invalidArgument")).message, /31337/);
  });

  test("the wasm's copy is wiped when the call ends, however it ends", async () => {
    const { memory } = await instantiate();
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
      [{ draft: "dap-07" }, "unsupported", /use dap-09/],
      [{ draft: "latest" }, "invalidArgument", /"latest" is not the name of a draft/],
      [{ leader: "/dap/" }, "invalidArgument", /^leader: not an absolute/],
      [{ leader: "https://a.example/?x" }, "invalidArgument", /^leader: .*no query/],
      [{ helper: "http://helper.example/" }, "invalidArgument", /^helper: .*must be https/],
      [{ helper: parameters.leader.slice(0, -1) }, "invalidArgument", /the same URL/],
      [{ timePrecisionSeconds: 0 }, "invalidArgument", /^timePrecisionSeconds must be an integer from 1/],
      [{ vdaf: "count" }, "invalidArgument", /^vdaf must be an object/],
      [{ vdaf: throwing }, "invalidArgument", /^vdaf/],
      [{ vdaf: { type: "mean" } }, "invalidArgument", /^vdaf.type must be count, sum/],
      [
        { vdaf: { type: "sum", bits: 128 } },
        "invalidArgument",
        /^vdaf.bits must be an integer from 1 to 127/,
      ],
      [{ vdaf: { type: "sum", bits: 8, max: 9 } }, "invalidArgument", /"max" is not known in vdaf/],
      [{ vdaf: { type: "histogram", length: 4, chunkLength: 0 } }, "invalidArgument", /^vdaf.chunkLength/],
      [{ vdaf: { type: "histogram", length: 4, chunkLength: 2 ** 32 - 1 } }, "tooLarge", /limit is 8388608/],
      [{ vdaf: { type: "sumVec", length: 2 ** 32 - 1, bits: 127, chunkLength: 1 } }, "tooLarge", /limit/],
      [{ vdaf: { type: "poplar1", bits: 8 } }, "unsupported", /count, sum, sumVec and histogram/],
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
      await withKeys(body).catch((error) => assert.match(error.code, /^(malformed|unsupported)$/));
    }
  });
});

describe("encodeTaskConfig", () => {
  const config = {
    draft: "dap-09",
    info: "hi",
    leader: "https://l.example",
    helper: new URL("https://h.example"),
    timePrecisionSeconds: 60,
    minBatchSize: 10,
    batchMode: { type: "timeInterval" },
    expiration: new Date(0x1234_5678 * 1000),
    vdaf: { type: "sum", bits: 5 },
  };

  test("writes the layout of taskprov-06", async () => {
    const expected = Buffer.concat([
      opaque(1, "hi"),
      opaque(2, "https://l.example"), // as written
      opaque(2, "https://h.example/"), // a URL's href
      opaque(2, Buffer.from("000000000000003c" + "0001" + "0000000a" + "01", "hex")), // precision, queries, least, type
      Buffer.from("0000000012345678", "hex"), // expiration
      opaque(2, Buffer.from("000101" + "00000001" + "05", "hex")), // no DP, Prio3Sum, bits
    ]);
    assert.deepEqual(await encodeTaskConfig(config), {
      bytes: Uint8Array.from(expected),
      header: expected.toString("base64url"),
      taskId: Buffer.from(await crypto.subtle.digest("SHA-256", expected)).toString("base64url"),
    });
  });

  test("names the option that is wrong", async () => {
    for (const [changes, message] of [
      [{ info: "" }, /^info must take from 1 to 255 bytes/],
      [{ info: "é".repeat(128) }, /not 256/],
      [{ info: 5 }, /^info must be a string or bytes/],
      [{ expiration: undefined }, /^expiration is missing/],
      [{ minBatchSize: 2 ** 32 }, /^minBatchSize .* to 4294967295/],
      [{ maxBatchQueryCount: 65_536 }, /^maxBatchQueryCount .* to 65535/],
      [{ batchMode: { type: "fixedSize" } }, /^batchMode.type must be timeInterval or leaderSelected/],
      [{ batchMode: { type: "leaderSelected", maxBatchSize: 9 } }, /at least minBatchSize/],
      [{ leader: "https://é.example" }, /^leader: .*ASCII/],
    ]) {
      await fails(encodeTaskConfig({ ...config, ...changes }), "invalidArgument", message);
    }
  });
});
