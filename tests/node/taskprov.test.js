import assert from "node:assert/strict";
import { createHash, hkdfSync } from "node:crypto";
import { describe, test } from "node:test";
import { createTask, decodeTaskConfig, encodeTaskConfig, joinTask } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { atOffset, damaged, fails, opaque } from "../support/helpers.js";

const sandbox = await createSandbox();
const [leader, helper] = ["leader", "helper"].map((role) => `https://sandbox.invalid/${role}/`);
const policy = { aggregators: [leader, helper], minBatchSize: 10 };
const noRequests = () => assert.fail("a request was made");
const inHours = (hours) => new Date((Math.floor(Date.now() / 60_000) + 60 * hours) * 60_000);
const hex = (text) => Buffer.from(text, "hex");
const sha256 = (bytes) => createHash("sha256").update(bytes).digest();

let serial = 0;
const configFor = (draft, changes) => ({
  draft,
  info: `task ${serial++}`,
  leader,
  helper,
  timePrecisionSeconds: 60,
  minBatchSize: 10,
  batchMode: { type: "timeInterval" },
  expiration: inHours(24),
  vdaf: { type: "count" },
  ...changes,
});

async function join(draft, changes, options) {
  const { header } = await encodeTaskConfig(configFor(draft, changes));
  sandbox.seen.length = 0;
  return joinTask(header, { draft, policy, fetch: sandbox.fetch, ...options });
}

/** A configuration that `encodeTaskConfig` would not write. */
async function patched(draft, from, to, changes) {
  const original = Buffer.from((await encodeTaskConfig(configFor(draft, changes))).bytes);
  const at = original.lastIndexOf(from);
  assert.ok(at >= 0);
  return Buffer.concat([original.subarray(0, at), to, original.subarray(at + from.length)]);
}

const uploads = () => sandbox.seen.filter(({ url }) => url.endsWith("/reports"));

for (const draft of ["dap-07", "dap-09", "dap-18"]) {
  describe(draft, () => {
    const joinBytes = (bytes, changes) =>
      joinTask(bytes, { draft, policy: { ...policy, ...changes }, fetch: noRequests });

    test("the aggregators opt in through the header, and count the report", async () => {
      const limit = draft === "dap-18" ? { max: 9 } : { bits: 4 };
      const config = configFor(draft, { vdaf: { type: "sumVec", length: 2, chunkLength: 3, ...limit } });
      const { bytes, header, taskId } = await encodeTaskConfig(config);
      const task = await joinTask(atOffset(bytes), { draft, policy, fetch: sandbox.fetch });
      sandbox.seen.length = 0;
      await task.send([9, 2]);
      assert.equal(task.id, taskId);
      assert.deepEqual(
        sandbox.seen.map(({ url, headers }) => [url, headers["dap-taskprov"]]),
        [
          [`${leader}hpke_config`, undefined],
          [`${helper}hpke_config`, undefined],
          [`${leader}tasks/${taskId}/reports`, header],
        ],
      );
      assert.deepEqual(await sandbox.collect(taskId), { counted: 1, rejections: [], aggregate: [9n, 2n] });

      const { verifyKeyInit, verifyKey } = await sandbox.secretsOf(taskId);
      const derived = hkdfSync(
        "sha256",
        hex(verifyKeyInit),
        sha256("dap-taskprov"),
        Buffer.from(taskId, "base64url"),
        32,
      );
      assert.deepEqual(hex(verifyKey), Buffer.from(derived));
    });

    test("the header goes only where `advertise` says", async () => {
      const onDemand = await join(draft, {}, { advertise: "onDemand", retries: 0 });
      await onDemand.send(true);
      await onDemand.send(true);
      assert.deepEqual(
        uploads().map(({ headers }) => "dap-taskprov" in headers),
        [false, true, false],
      );
      assert.deepEqual(uploads()[0].body, uploads()[1].body);
      assert.equal((await sandbox.collect(onDemand.id)).counted, 2);

      await fails((await join(draft, {}, { advertise: "never" })).send(true), "rejected", /unrecognizedTask/);
      assert.equal(uploads().length, 1);
    });

    test("the client opts out, with the reason", async () => {
      const others = [
        `${leader}x`,
        "https://sandbox.invalid/",
        "https://sandbox.invalid:444/leader/",
        "https://sandbox.invalid.example/leader/",
        "https://sandbox.invalid/Leader/",
      ];
      for (const [changes, stricter, message] of [
        [{ expiration: inHours(0) }, {}, /^the task has expired/],
        [{}, { maxLifetimeSeconds: 3600 }, /lives \d+ s more, and policy.maxLifetimeSeconds is 3600$/],
        [{ minBatchSize: 9 }, {}, /as small as 9, and policy.minBatchSize is 10$/],
        [{ helper: "https://other.example/" }, {}, /helper, "https:\/\/other.example\/", is not in policy/],
        [{}, { aggregators: [] }, /leader, .* is not in policy/],
        ...others.map((url) => [{ leader: url }, {}, /leader, .* is not in policy/]),
      ]) {
        const { bytes } = await encodeTaskConfig(configFor(draft, changes));
        await fails(joinBytes(bytes, stricter), "policy", message);
      }
      for (const [url, message] of [
        ["https://SANDBOX.invalid:443/leader", /the same URL/],
        ["http://helper.example/", /must be https/],
      ]) {
        const bytes = await patched(draft, opaque(2, helper), opaque(2, url));
        await fails(joinBytes(bytes, { aggregators: [leader, url] }), "policy", message);
      }
    });

    test("it opts in to a listed aggregator however that is spelt", async () => {
      const { bytes, taskId } = await encodeTaskConfig(
        configFor(draft, { leader: "HTTPS://Sandbox.Invalid:443/leader" }),
      );
      const looser = { aggregators: [new URL(leader), helper.slice(0, -1)], maxLifetimeSeconds: 86_400 };
      assert.equal((await joinBytes(bytes, looser)).id, taskId);
    });

    test("once the task has expired, no report is made or uploaded", async (t) => {
      const task = await join(draft);
      const [report, time] = [await task.createReport(true), new Date()];
      const { id } = await task.enqueue(true);
      await fails(task.send(true, { time: inHours(25) }), "policy", /expired/);
      t.mock.timers.enable({ apis: ["Date"], now: inHours(24) });
      await fails(task.send(true, { time }), "policy", /expired/);
      await fails(task.upload(report), "policy", /expired/);
      const { dropped, pending } = await task.flush();
      assert.deepEqual(
        [dropped.map(({ id, error }) => [id, error.code]), pending, uploads()],
        [[[id, "policy"]], 0, []],
      );
    });

    test("damage to a configuration gives a typed error, or another task", async () => {
      const { bytes, taskId } = await encodeTaskConfig(
        configFor(draft, { vdaf: { type: "histogram", length: 4, chunkLength: 2 } }),
      );
      for (const changed of damaged(bytes)) {
        const expected = (error) => assert.match(error.code, /^(malformed|unsupported|policy|tooLarge)$/);
        await decodeTaskConfig(changed, { draft }).catch(expected);
        await joinBytes(changed).then((task) => assert.notEqual(task.id, taskId), expected);
      }
      await fails(joinBytes(Buffer.concat([bytes, hex("00")])), "malformed", /bytes after its end/);
    });
  });
}

test("an unknown VDAF, batch mode, DP mechanism or task extension is unsupported, by name", async () => {
  for (const [draft, from, to, message] of [
    ["dap-07", "000000000000", "0000002a0000", /VDAF, 0x2a/],
    ["dap-07", "01000000000000003c", "09000000000000003c", /batch mode, 9/],
    ["dap-07", "010000000000000000", "050001ff000000000000", /DP mechanism, 5/],
    ["dap-09", "00010100000000", "0001010000002a", /VDAF, 0x2a/],
    ["dap-09", "0000000a01", "0000000a09", /batch mode, 9/],
    ["dap-09", "00070001010000", "0008000205ff0000", /DP mechanism, 5/],
    ["dap-18", "0000000100000014", "0000002a00000014", /VDAF, 0x2a/],
    ["dap-18", "0000000a01", "0000000a09", /batch mode, 9/],
    ["dap-18", "001400010010", "001400070010", /task extension 7/],
  ]) {
    await fails(
      joinTask(await patched(draft, hex(from), hex(to)), { draft, policy }),
      "unsupported",
      message,
    );
  }
  await fails(encodeTaskConfig(configFor("dap-01")), "unsupported", /dap-01 has no task provisioning/);
  await fails(joinTask("AA", { draft: "dap-01", policy }), "unsupported", /dap-01 has no task provisioning/);
});

test("a task that never ends can be joined, unless the policy limits lifetimes", async () => {
  const expiration = new Date(0x1234_5678 * 1000);
  const bytes = await patched("dap-09", hex("0000000012345678"), hex("ff".repeat(8)), { expiration });
  assert.equal((await joinTask(bytes, { draft: "dap-09", policy })).id, sha256(bytes).toString("base64url"));
  await fails(decodeTaskConfig(bytes, { draft: "dap-09" }), "unsupported", /later than a Date can say/);

  await join("dap-18", { expiration: undefined });
  const limited = { policy: { ...policy, maxLifetimeSeconds: 1e9 } };
  await fails(join("dap-18", { expiration: undefined }, limited), "policy", /lives for ever/);
});

test("dap-18 rounds its interval down, and makes no report before it", async () => {
  const config = configFor("dap-18", {
    start: new Date(+inHours(1) + 59_999),
    vdaf: { type: "sum", max: 2n ** 60n },
  });
  const { header } = await encodeTaskConfig(config);
  const decoded = await decodeTaskConfig(header, { draft: "dap-18" });
  assert.deepEqual(decoded, {
    ...config,
    info: new TextEncoder().encode(config.info),
    start: new Date(config.start - 59_999),
  });
  await fails((await joinTask(header, { draft: "dap-18", policy })).send(1), "policy", /has not started/);
});

test("a header is read padded, as a structured field, and with parameters", async () => {
  const { bytes, taskId } = await encodeTaskConfig(configFor("dap-18", { info: hex("fffefdfc") }));
  const base64 = Buffer.from(bytes).toString("base64");
  for (const header of [` :${base64}:;v=1\n`, base64.replaceAll("+", "-").replaceAll("/", "_")]) {
    assert.equal((await joinTask(header, { draft: "dap-18", policy })).id, taskId);
  }
  await fails(joinTask(`:${base64}`, { draft: "dap-18", policy }), "malformed", /not base64url/);
});

test("keys are asked for again with the task's ID after missingTaskID", async () => {
  const missing = { type: "urn:ietf:params:ppm:dap:error:missingTaskID" };
  const urls = [];
  const fetch = async (url, init) => {
    urls.push(url);
    return url.endsWith("hpke_config")
      ? Response.json(missing, { status: 400 })
      : sandbox.fetch(url.split("?")[0], init);
  };
  const task = await join("dap-09", {}, { fetch, retries: 0 });
  await task.send(true);
  assert.deepEqual(
    urls.slice(2, 4),
    [leader, helper].map((url) => `${url}hpke_config?task_id=${task.id}`),
  );
});

test("the sandbox's Leader refuses a wrong header, and a share without the extension", async () => {
  const config = configFor("dap-09");
  const [{ header, taskId }, other] = [
    await encodeTaskConfig(config),
    await encodeTaskConfig(configFor("dap-09")),
  ];
  const expired = await encodeTaskConfig(configFor("dap-09", { expiration: inHours(-1) }));
  const fetch = (url, init) => sandbox.fetch(url.split("?")[0], init);
  for (const [id, value, problem] of [
    [taskId, "AAAA", "invalidMessage"],
    [taskId, other.header, "unrecognizedTask"],
    [expired.taskId, expired.header, "invalidTask"],
    [taskId, header, "invalidMessage"],
  ]) {
    const task = await createTask({ ...config, id, fetch, headers: { "dap-taskprov": value } });
    assert.equal((await fails(task.send(true), "rejected")).problem, problem);
  }
});

test("joinTask names the option that is wrong", async () => {
  for (const [options, message] of [
    [{ policy: undefined }, /^policy is missing/],
    [{ policy: { aggregators: [] } }, /^policy.minBatchSize is missing/],
    [{ policy: { ...policy, aggregators: leader } }, /^policy.aggregators must be an array/],
    [{ policy: { ...policy, maxLifetime: 5 } }, /"maxLifetime" is not known in policy/],
    [{ advertise: true }, /^advertise/],
  ]) {
    await fails(join("dap-09", {}, options), "invalidArgument", message);
  }
  await fails(
    joinTask(null, { draft: "dap-09", policy }),
    "invalidArgument",
    /^the task configuration must be/,
  );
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
    const dap18 = { draft: "dap-18", vdaf: { type: "count" } };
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
      [{ helper: "http://h.example" }, /^helper: .*must be https/],
      [{ start: new Date(0) }, /dap-09 has no start/],
      [{ ...dap18, maxBatchQueryCount: 1 }, /dap-18 has no maxBatchQueryCount/],
      [
        { ...dap18, batchMode: { type: "leaderSelected", maxBatchSize: 10 } },
        /dap-18 has no batchMode.maxBatchSize/,
      ],
      [{ ...dap18, start: new Date(0), expiration: undefined }, /needs an expiration/],
      [{ ...dap18, start: config.expiration }, /must be after start/],
    ]) {
      await fails(encodeTaskConfig({ ...config, ...changes }), "invalidArgument", message);
    }
  });
});

test("a policy can bound the time precision, the query count and the VDAF", async () => {
  const joinUnder = (limits) =>
    join("dap-09", { maxBatchQueryCount: 2 }, { policy: { ...policy, ...limits }, fetch: noRequests });
  await joinUnder({ minTimePrecisionSeconds: 60, maxBatchQueryCount: 2, vdafs: ["sum", "count"] });
  await fails(joinUnder({ minTimePrecisionSeconds: 61 }), "policy", /exact to 60 s/);
  await fails(joinUnder({ maxBatchQueryCount: 1 }), "policy", /collected 2 times/);
  await fails(joinUnder({ vdafs: [] }), "policy", /count, is not in policy.vdafs/);
  await fails(joinUnder({ vdafs: ["Count"] }), "invalidArgument", /vdafs\[0\]/);
  await join("dap-18", {}, { policy: { ...policy, maxBatchQueryCount: 1 } });
});

test("a Leader like Janus 0.7 takes no task from a header, and the error says what to do", async (t) => {
  sandbox.setLeader({ like: "janus-0.7" });
  t.after(() => sandbox.setLeader());
  await fails((await join("dap-09")).send(true), "rejected", /use createTask/);
});
