// The limits of docs/limits.md that no other file tests, numbers, spellings and traps.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTask, decodeTaskConfig, encodeTaskConfig, joinTask, memoryStore } from "veilkit/dap";
import { verifyReceipt, verifyStatement } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import { createTokenClient, createTokenRequest, parseChallenges } from "veilkit/tokens";
import { fails } from "../support/helpers.js";
import { loadWatched } from "../support/memory.js";
import { cbor, LEAF, ledgerKey, map, raw, receipt, sha256, sign1 } from "../support/receipts.js";
import { base64url, challengeHeader, visit } from "../support/tokens.js";

const memories = [await loadWatched("dap"), await loadWatched("tokens"), await loadWatched("receipts")];
const sandbox = await createSandbox();
const { fetch } = sandbox;
const setup = { ...(await sandbox.addTask({ type: "count" })), fetch };
const site = await visit(sandbox, { type: "blindRsa", freshContext: false });
const header = await site.challenge();
const [challenge] = await parseChallenges(header);
const key = ledgerKey();
const verify = (file, keys = key.pem) => verifyReceipt(file, { keys, claimDigest: "any" });

const MEBIBYTE = 1 << 20;
const [longText, longBytes] = ["A".repeat(300 * MEBIBYTE), new Uint8Array(300 * MEBIBYTE)];
const vector = (length, chunkLength) =>
  createTask({ ...setup, vdaf: { type: "sumVec", bits: 8, length, chunkLength } });
const withHeader = (value) => verify(receipt(key, { unprotected: [[99, value]] }));
const der = (tag, ...parts) => {
  const content = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(tag, 0x82, content.length >> 8, content.length), content]);
};
const rsaKey = (size) =>
  der(
    0x30,
    Buffer.from("300d06092a864886f70d0101010500", "hex"),
    der(3, Buffer.of(0), der(0x30, der(2, Buffer.alloc(size, 0x7f)), Buffer.of(2, 1, 3))),
  );

for (const [name, call] of Object.entries({
  "a vector's length": () => vector(2 ** 32 - 1, 1000),
  "a chunk's length": () => vector(10, 2 ** 32 - 1),
  "a taskprov header": () => decodeTaskConfig(longText, { draft: "dap-09" }),
  "a pinned key": () => createTask({ ...setup, hpkeConfigs: { leader: longBytes, helper: longBytes } }),
  "a WWW-Authenticate header": () => parseChallenges(longText),
  "the challenges in a header": () => parseChallenges(Array(257).fill(header).join()),
  "an RSA key": () => createTokenRequest({ ...challenge, tokenKey: rsaKey(513) }),
  "a token response": async () => (await createTokenRequest(challenge)).finalize(longBytes),
  "an ARC limit": () =>
    site.client.authorize(
      challengeHeader({ type: 0xe5ac, issuer: site.name, credentialContext: "", "rate-limit": 2 ** 32 + 1 }),
      { origin: site.url },
    ),
  "a receipt in bytes": () => verify(longBytes),
  "a receipt in text": () => verify(longText),
  "a file of keys": () => verify(receipt(key), longBytes.subarray(0, 5 * MEBIBYTE)),
  "CBOR's depth": () => withHeader(raw(`${"81".repeat(100_000)}00`)),
  "CBOR's depth in keys": () => verify(receipt(key), Buffer.from(`${"81".repeat(100)}00`, "hex")),
  "CBOR's items": () => withHeader(Array(70_000).fill(0)),
  "JSON's depth": () => verify(`${'{"a":'.repeat(50_000)}0${"}".repeat(50_000)}`),
})) {
  test(`${name}: past its limit it is tooLarge, and no wasm grows for it`, async () => {
    await fails(call(), "tooLarge");
    for (const { buffer } of memories) assert.ok(buffer.byteLength < 8 * MEBIBYTE);
  });
}

test("an endless answer is read no further than its limit", async () => {
  let sent = 0;
  const pull = (stream) => {
    sent += 1 << 16;
    stream.enqueue(new Uint8Array(1 << 16));
  };
  const endless = async () => new Response(new ReadableStream({ pull }));
  await fails(
    (await site.open({ fetch: endless, store: memoryStore() })).authorize(header, { origin: site.url }),
    "tooLarge",
  );
  assert.ok(sent < 2 * MEBIBYTE);
});

test("a full wallet takes no further credential or stock, until it is cleared", async () => {
  const store = memoryStore();
  for (let index = 0; index < 10_000; index++)
    await store.update(`tokens/stock/${index}`, () => Uint8Array.of(0));
  const arc = await visit(sandbox, { type: "arc" }, { store });
  await fails(arc.client.fetch(arc.url), "tooLarge", /clear\(\)/);
  await fails(arc.client.prefetch(header, { origin: site.url }), "tooLarge");
  assert.deepEqual(arc.issuances(), []);
  await arc.client.clear();
  assert.equal((await arc.client.fetch(arc.url)).status, 200);
});

test("a statement of 100 MB is real use", async () => {
  const wrap = (unprotected) =>
    sign1(cbor(map([1, -7])), unprotected, longBytes.subarray(0, 1e8), Buffer.of());
  const sound = receipt(key, { leaf: [LEAF[0], LEAF[1], sha256(wrap(map()))] });
  const options = { keys: key.pem, artifact: longBytes.subarray(0, 1e8) };
  assert.equal((await verifyStatement(wrap(map([394, [sound]])), options)).payload.length, 1e8);
});

test("no number is coerced or wrapped", async () => {
  const config = {
    ...setup,
    info: "i",
    minBatchSize: 1,
    batchMode: { type: "timeInterval" },
    expiration: new Date("2100"),
  };
  const advertised = (await encodeTaskConfig(config)).header;
  const policy = (changes) =>
    joinTask(advertised, { draft: "dap-09", policy: { aggregators: [], minBatchSize: 1, ...changes } });
  const task = await createTask(setup);
  const upTo32Bits = {
    length: (n) => vector(n, 1),
    chunkLength: (n) => vector(1, n),
    bits: (bits) => createTask({ ...setup, vdaf: { type: "sum", bits } }),
    retries: (retries) => createTask({ ...setup, retries }),
    maxQueuedReports: (maxQueuedReports) => createTask({ ...setup, maxQueuedReports }),
    minBatchSize: (minBatchSize) => encodeTaskConfig({ ...config, minBatchSize }),
    maxBatchQueryCount: (maxBatchQueryCount) => encodeTaskConfig({ ...config, maxBatchQueryCount }),
    maxBatchSize: (maxBatchSize) =>
      encodeTaskConfig({ ...config, batchMode: { type: "leaderSelected", maxBatchSize } }),
    type: (type) => task.createReport(true, { extensions: [{ type, data: new Uint8Array() }] }),
    count: (count) => site.client.prefetch(header, { origin: site.url, count }),
    max: (max) => site.open({ issuer: { arcLimits: { max } } }),
  };
  const upTo53Bits = {
    timePrecisionSeconds: (timePrecisionSeconds) => createTask({ ...setup, timePrecisionSeconds }),
    "policy.minBatchSize": (minBatchSize) => policy({ minBatchSize }),
    maxLifetimeSeconds: (maxLifetimeSeconds) => policy({ maxLifetimeSeconds }),
  };
  for (const [name, call] of Object.entries({ ...upTo32Bits, ...upTo53Bits })) {
    const tooWide = name in upTo32Bits ? [2 ** 32 + 1] : [];
    for (const value of [1.5, Number.NaN, -1, "1", true, null, [1], 2 ** 53 + 2, ...tooWide]) {
      await fails(call(value), "invalidArgument", RegExp(name));
    }
  }
});

test("a misspelt option is named, in every call", async () => {
  const [task, signl] = [await createTask(setup), AbortSignal.abort()];
  const report = await task.createReport(true);
  for (const call of [
    () => createTask({ ...setup, signl }),
    () => encodeTaskConfig({ ...setup, signl }),
    () => decodeTaskConfig("", { signl }),
    () => joinTask("", { signl }),
    ...["send", "createReport", "enqueue"].map((name) => () => task[name](true, { signl })),
    () => task.upload(report, { signl }),
    () => task.uploadAll([report], { signl }),
    () => task.flush({ signl }),
    () => createTokenClient({ signl }),
    () => site.open({ issuer: { signl } }),
    ...["authorize", "prefetch"].map((name) => () => site.client[name](header, { signl })),
    () => createSandbox({ signl }),
    () => verifyReceipt("", { signl }),
    () => verifyStatement("", { signl }),
  ]) {
    await fails(call(), "invalidArgument", /"signl" is not known/);
  }
});

test("keys are taken in base64url, with or without padding", async () => {
  const served = async (role) => Buffer.from(await (await fetch(`${setup[role]}hpke_config`)).arrayBuffer());
  const [leader, helper] = [await served("leader"), await served("helper")];
  const padded = (bytes) => base64url(bytes).padEnd(Math.ceil(bytes.length / 3) * 4, "=");
  assert.match(padded(leader), /=$/);
  for (const spell of [base64url, padded]) {
    await (
      await createTask({ ...setup, hpkeConfigs: { leader: spell(leader), helper: spell(helper) } })
    ).send(true);
    const client = await site.open({ issuer: { tokenKeys: [spell(site.tokenKey)] } });
    assert.equal((await client.fetch(site.url)).status, 200);
  }
});

test("a trap is an internal error, and the next call works, however often it happens", async (t) => {
  const task = await createTask({ ...(await sandbox.addTask({ type: "count" })), fetch });
  await task.send(true);
  // The package asks for one byte to see that there is a random source, and then relies on it.
  const failing = t.mock.method(crypto, "getRandomValues", (view) =>
    view.length === 1 ? view : assert.fail(),
  );
  for (let count = 0; count < 3000; count++) await fails(task.send(true), "internal");
  await fails(site.client.authorize(header, { origin: site.url }), "internal");
  failing.mock.restore();
  await task.send(true);
  assert.equal((await sandbox.collect(task.id)).aggregate, 2n);
  assert.equal((await site.client.fetch(site.url)).status, 200);
});
