// What is read from an issuer's directory, and how often an origin can have it fetched.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { fails } from "../support/helpers.js";
import { base64url, challengeHeader, visit } from "../support/tokens.js";

const sandbox = await createSandbox();
const RSA = { type: "blindRsa", freshContext: false };
const lookups = () => sandbox.seen.filter(({ url }) => url.includes("/.well-known/")).length;
const withOwnKey = (header) => header.replace(/token-key=".*"/, "token-key=AAAA");

for (const directory of ["olderPath", "nested", "early"]) {
  test(`${directory}: the listed key is taken and no other, and redemptions fetch nothing`, async () => {
    const { client, open, url, challenge, warnings } = await visit(sandbox, { ...RSA, directory });
    await client.prefetch(await challenge(), { origin: url, count: 2 });
    assert.match(warnings.join(), directory === "early" ? /no key in force, .* 7\d{3} s ahead/ : /^$/);
    await fails(client.authorize(withOwnKey(await challenge()), { origin: url }), "policy", /not among/);
    sandbox.seen.length = 0;
    for (const tab of [client, await open()]) assert.equal((await tab.fetch(url)).status, 200);
    assert.deepEqual(new Set(sandbox.seen.map(({ party }) => party)), new Set(["origin"]));
  });
}

test("a directory of an unknown shape is an error that deletes nothing, unless keys are pinned", async () => {
  const { client, url, challenge, store, tokenKey } = await visit(sandbox, RSA);
  const prefetch = async (count) => client.prefetch(await challenge(), { origin: url, count });
  await prefetch(2);
  const issuer = { requestUrl: "https://sandbox.invalid/issuer/token-request" };
  const odd = await visit(sandbox, { ...RSA, directory: "unknownShape" }, { store, issuer });
  await fails(odd.client.fetch(url), "malformed", /no token-keys that can be read/);
  assert.equal(await prefetch(0), 2);
  assert.equal((await (await odd.open({ issuer: { tokenKeys: [tokenKey] } })).fetch(url)).status, 200);
});

test("a directory that appears after a 404 is found at once", async () => {
  const { client, url } = await visit(sandbox, RSA);
  for (const _ of ["the RFC's path", "the older one"]) sandbox.failNext("issuer", { status: 404 });
  await fails(client.fetch(url), "rejected", /status 404/);
  assert.equal((await client.fetch(url)).status, 200);
});

test("only a directory on loopback can send the attestation there", async () => {
  const { client, url, open, challenge, tokenKey, issuances } = await visit(sandbox, {
    ...RSA,
    directory: "loopback",
  });
  await fails(client.fetch(url), "malformed", /off loopback/);
  assert.deepEqual(issuances(), []);
  const local = await open({
    issuer: { directory: "http://localhost/.well-known/private-token-issuer-directory" },
  });
  assert.equal((await local.fetch(url)).status, 200);

  const keys = [{ "token-type": 2, "token-key": base64url(tokenKey) }];
  const hosts = [
    "localhost.",
    "a.localhost",
    "127.1",
    "2130706433",
    "0.0.0.0",
    "[::1]",
    "[::]",
    "[::ffff:127.0.0.1]",
  ];
  for (const [target, answeredAt] of [
    ...hosts.map((host) => [`https://${host}/`, ""]),
    ["/sign", "http://localhost/"],
  ]) {
    const fetch = async (_, { method }) => {
      assert.equal(method, "GET");
      const response = Response.json({ "issuer-request-uri": target, "token-keys": keys });
      return Object.defineProperty(response, "url", { value: answeredAt });
    };
    const misled = await open({ fetch, issuer: { directory: undefined } });
    await fails(misled.authorize(await challenge(), { origin: url }), "malformed", /off loopback/);
  }
});

for (const [what, thrown] of [
  ["a string", "no"],
  ["null", null],
  ["an error with one of our codes", Object.assign(new Error("no"), { code: "rejected" })],
]) {
  test(`an attestation that throws ${what} fails the call with it, and has nothing fetched again`, async () => {
    const issuer = { headers: () => Promise.reject(thrown) };
    const { client, url } = await visit(sandbox, RSA, { issuer });
    await assert.rejects(client.fetch(url), (error) => error === thrown);
    assert.equal(lookups(), 1);
  });
}

describe("a fresh directory", () => {
  async function stockedBehindDecoy(options) {
    const site = await visit(sandbox, { ...RSA, sendsDecoy: true }, options);
    const real = (await site.challenge()).replace(/^.*, (?=PrivateToken)/, "");
    await site.client.prefetch(real, { origin: site.url, count: 10 });
    sandbox.seen.length = 0;
    return site;
  }

  test("is fetched once more for an unknown key, however many calls and clients meet that", async () => {
    const { open, url, issuances } = await stockedBehindDecoy();
    for (let count = 0; count < 10; count++) assert.equal((await (await open()).fetch(url)).status, 200);
    assert.deepEqual([lookups(), issuances().length], [1, 0]);
  });

  test("is bounded as well where the store is broken", async () => {
    const broken = () => Promise.reject(new Error("blocked"));
    const store = { keys: broken, get: broken, update: broken };
    const { client, url } = await visit(sandbox, { ...RSA, sendsDecoy: true }, { store });
    for (let count = 0; count < 5; count++) assert.equal((await client.fetch(url)).status, 200);
    assert.equal(lookups(), 2);
  });

  test("that could not be stored gives way to another tab's, whose tokens are then spent", async () => {
    const { open, url, challenge, store, issuances } = await visit(sandbox, RSA);
    const update = (key, change) =>
      key.includes("/directory/") ? Promise.reject(new Error("slow")) : store.update(key, change);
    const unlucky = await open({
      store: { keys: (prefix) => store.keys(prefix), get: (key) => store.get(key), update },
    });
    await unlucky.fetch(url);
    await sandbox.rotateTokenKeys();
    await (await open()).prefetch(await challenge(), { origin: url, count: 1 });
    sandbox.seen.length = 0;
    assert.equal((await unlucky.fetch(url)).status, 200);
    assert.deepEqual([lookups(), issuances()], [0, []]);
  });

  test("stays in use while the issuer is down", async () => {
    let [isDown, tries] = [false, 0];
    const fetch = async (url, init) =>
      isDown && !`${url}`.includes("/origin/") ? assert.fail(`${++tries}`) : sandbox.fetch(url, init);
    const { open, url } = await stockedBehindDecoy({ fetch });
    isDown = true;
    for (let count = 0; count < 10; count++) assert.equal((await (await open()).fetch(url)).status, 200);
    assert.equal(tries, 3);
  });

  test("is not fetched anew for each change of token type or draft", async () => {
    const issuer = { requestUrl: "https://sandbox.invalid/attester/token-request{?issuer}" };
    const { open, url, name } = await stockedBehindDecoy({ issuer });
    const nameKey = Uint8Array.of(1, 0, 32, ...Array(32).fill(9), 0, 1, 0, 1);
    const kinds = [
      { type: 1 },
      { type: 3, "origin-name-key": nameKey },
      { type: 3, "issuer-encap-key": nameKey },
    ];
    for (const kind of [...kinds, ...kinds, ...kinds]) {
      const header = challengeHeader({ issuer: name, "token-key": "AAAA", ...kind });
      await fails((await open()).authorize(header, { origin: url }), "policy");
    }
    // Both directories, the name key, and the one refetch.
    assert.equal(sandbox.seen.length, 3);
  });

  test("is fetched once more after failed issuances, which leaves a rotation its own turn", async () => {
    const { client, url } = await visit(sandbox, RSA, {
      fetch: async (url, init) =>
        init.method === "POST" && refusals-- > 0
          ? new Response(null, { status: 400 })
          : sandbox.fetch(url, init),
    });
    let refusals = 5;
    for (let count = 0; count < 5; count++) await fails(client.fetch(url), "rejected");
    assert.equal(lookups(), 2);
    await sandbox.rotateTokenKeys();
    assert.equal((await client.fetch(url)).status, 200);
  });

  test("follows every rotation at once, also for callers who race", async () => {
    const { client, url } = await visit(sandbox, RSA);
    for (let round = 1; round <= 3; round++) {
      const responses = await Promise.all([1, 2, 3].map(() => client.fetch(url)));
      assert.deepEqual([responses.map(({ status }) => status), lookups()], [[200, 200, 200], round]);
      await sandbox.rotateTokenKeys();
    }
  });

  test("follows a rotation a minute after an origin used the refetch up", async (t) => {
    const { client, url } = await stockedBehindDecoy();
    await client.fetch(url);
    await sandbox.rotateTokenKeys();
    await fails(client.fetch(url), "policy");
    t.mock.timers.enable({ apis: ["Date"], now: Date.now() + 61_000 });
    assert.equal((await client.fetch(url)).status, 200);
  });
});
