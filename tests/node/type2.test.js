import assert from "node:assert/strict";
import { constants, generateKeyPairSync, privateDecrypt, verify } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import * as tokens from "veilkit/tokens";
import * as type2 from "veilkit/tokens/type2";
import { fails } from "../support/helpers.js";
import { loadWatched } from "../support/memory.js";
import { challengeHeader, visit } from "../support/tokens.js";

const memory = await loadWatched("tokens/type2");
const sandbox = await createSandbox();
const create = type2.createTokenClient;

const CURE = /import veilkit\/tokens\b(?!\/)/;
const OTHER_TYPES = ["voprf", "rateLimited01", "rateLimited06", "arc", "ristretto", "kagi"];
const BATCHED = { type: "blindRsa", freshContext: false, batch: { form: "generic", size: 5 } };

async function prefetch({ client, url, challenge }, count) {
  return client.prefetch(await challenge(), { origin: url, count });
}

async function contents(store) {
  const entry = async (name) => [name, Buffer.from(await store.get(name))];
  return Object.fromEntries(await Promise.all((await store.keys("")).map(entry)));
}

test("it exports what veilkit/tokens does", () => {
  assert.deepEqual(Object.keys(type2), Object.keys(tokens));
});

test("init takes type2.wasm, and neither another file nor an unknown part", async () => {
  const wasm = (name) => readFileSync(new URL(import.meta.resolve(`veilkit/wasm/${name}.wasm`)));
  const { init } = await import("../../pkg/tokens/type2.js");
  await fails(init(wasm("tokens")), "internal", /type2\.wasm.*another file/);
  await init(wasm("type2"), { batches: "/nowhere/batches.wasm" });
  await fails(init(undefined, { vdafs: "/nowhere" }), "invalidArgument", /"vdafs" is not a part/);
});

test("it answers a challenge, with the issuer's directory in any form", async () => {
  for (const directory of [undefined, "olderPath", "nested", "early"]) {
    const { client, url } = await visit(sandbox, { type: "blindRsa", directory }, { create });
    assert.equal((await client.fetch(url)).status, 200, directory);
  }
});

test("it passes over a key that the issuer does not list", async () => {
  const site = await visit(sandbox, { type: "blindRsa", sendsDecoy: true }, { create });
  assert.deepEqual([(await site.client.fetch(site.url)).status, site.issuances().length], [200, 1]);
});

test("of several types in a header, type 2 is answered", async () => {
  const headers = [];
  for (const type of OTHER_TYPES) headers.push(await (await visit(sandbox, { type })).challenge());
  const site = await visit(sandbox, { type: "blindRsa" }, { create });
  // More than are ever judged come before it.
  const header = [...headers, ...headers, await site.challenge()].join(", ");
  assert.deepEqual(
    (await type2.parseChallenges(header)).map(({ tokenType }) => tokenType),
    [2],
  );
  assert.equal(await site.redeem(await site.client.authorize(header, { origin: site.url })), 200);
});

for (const type of OTHER_TYPES) {
  test(`${type} is unsupported, with the cure, and no issuer is asked`, async () => {
    const { client, url, challenge, warnings } = await visit(sandbox, { type }, { create });
    const header = await challenge();
    const afterGrease = `${challengeHeader({ type: 0x02aa, issuer: "any" })}, ${header}`;
    await fails(client.authorize(afterGrease, { origin: url }), "unsupported", CURE);
    await fails(client.prefetch(header, { origin: url }), "unsupported", CURE);
    await fails(type2.createTokenRequest((await tokens.parseChallenges(header))[0]), "unsupported", CURE);
    assert.equal((await client.fetch(url)).status, 401);
    assert.match(warnings.join(), CURE);
    assert.equal(sandbox.seen.length, 2);
  });
}

test("one request gives a generic batch", async () => {
  const site = await visit(sandbox, BATCHED, { create });
  assert.equal(await prefetch(site, 3), 5);
  for (const _ of Array(5)) assert.equal((await site.client.fetch(site.url)).status, 200);
  assert.equal(site.issuances().length, 1);
});

test("a batch keeps what was granted, and nothing if a signature is wrong or the form is another", async () => {
  assert.equal(await prefetch(await visit(sandbox, { ...BATCHED, grantsAtMost: 2 }, { create }), 5), 2);
  for (const [resource, code] of [
    [{ spoilsBatch: true }, "verificationFailed"],
    [{ batch: { form: "amortized", size: 5 } }, "unsupported"],
  ]) {
    const site = await visit(sandbox, { ...BATCHED, ...resource }, { create });
    await fails(prefetch(site, 5), code);
    assert.deepEqual(await site.store.keys("tokens/stock/"), []);
  }
});

test("each entry point spends what the other has stored", async () => {
  const store = type2.memoryStore();
  const [small, full] = [
    await visit(sandbox, BATCHED, { store, create }),
    await visit(sandbox, BATCHED, { store }),
  ];
  for (const [stocker, spender] of [
    [small, full],
    [full, small],
  ]) {
    await prefetch(stocker, 5);
    sandbox.seen.length = 0;
    for (const _ of Array(5)) assert.equal((await spender.client.fetch(stocker.url)).status, 200);
    assert.deepEqual(spender.issuances(), []);
  }
});

test("a shared store keeps the other types' records, until it is cleared", async () => {
  const store = type2.memoryStore();
  await prefetch(await visit(sandbox, { type: "voprf", freshContext: false }, { store }), 2);
  for (const type of ["arc", "rateLimited06"]) {
    const { client, url } = await visit(sandbox, { type }, { store });
    assert.equal((await client.fetch(url)).status, 200);
  }
  const before = await contents(store);
  const kinds = new Set(Object.keys(before).map((name) => name.split("/")[1]));
  assert.deepEqual([...kinds].sort(), ["client-key", "credential", "directory", "stock"]);

  for (const type of [...OTHER_TYPES, "blindRsa"]) {
    const { client, url } = await visit(sandbox, { type, freshContext: false }, { store, create });
    await client.fetch(url);
  }
  const site = await visit(sandbox, BATCHED, { store, create });
  await prefetch(site, 5);
  const after = await contents(store);
  assert.deepEqual({ ...after, ...before }, after);

  await site.client.clear();
  assert.deepEqual(await store.keys(""), []);
});

for (const publicExponent of [3, 65537]) {
  test(`over a transport of one's own, OpenSSL signs and verifies under the exponent ${publicExponent}`, async () => {
    const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048, publicExponent });
    const header = challengeHeader({
      type: 2,
      issuer: "issuer.example",
      "token-key": publicKey.export({ type: "spki", format: "der" }),
    });
    const [challenge] = await type2.parseChallenges(header);
    const sign = (body) =>
      privateDecrypt({ key: privateKey, padding: constants.RSA_NO_PADDING }, body.subarray(3));
    const pss = { key: publicKey, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 48 };
    for (const _ of Array(100)) {
      const { body, finalize } = await type2.createTokenRequest(challenge);
      const token = await finalize(sign(body));
      assert.ok(verify("sha384", token.subarray(0, -256), pss, token.subarray(-256)));
    }
    const modulus = Buffer.from(publicKey.export({ format: "jwk" }).n, "base64url");
    for (const answer of [Buffer.alloc(256), modulus, Buffer.alloc(256, 0xff), sign(Buffer.alloc(259, 1))]) {
      await fails((await type2.createTokenRequest(challenge)).finalize(answer), "verificationFailed");
    }
  });
}

test("its memory does not grow with the number of tokens", async () => {
  const { client, url } = await visit(sandbox, { type: "blindRsa" }, { create });
  await client.fetch(url);
  const before = memory.buffer.byteLength;
  for (const _ of Array(60)) await client.fetch(url);
  assert.equal(memory.buffer.byteLength, before);
});
