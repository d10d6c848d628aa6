// Tokens that are issued ahead, the directory in the store, and `clear`.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { memoryStore } from "veilkit/tokens";
import { fails } from "../support/helpers.js";
import { challengeHeader, visit } from "../support/tokens.js";

const sandbox = await createSandbox();
const times = (count, action) => Promise.all(Array.from({ length: count }, action));
const stocks = (store) => store.keys("tokens/stock/");
const atIssuer = () => sandbox.seen.filter(({ party }) => party === "issuer").length;

async function stocked(count, resource, options) {
  const site = await visit(sandbox, { type: "blindRsa", freshContext: false, ...resource }, options);
  const header = await site.challenge();
  const prefetch = (count, client = site.client) => client.prefetch(header, { origin: site.url, count });
  assert.equal(await prefetch(count), count);
  sandbox.seen.length = 0;
  return { ...site, header, prefetch };
}

for (const type of ["voprf", "blindRsa"]) {
  test(`${type}: later tabs spend each stored token once, without a word to the issuer`, async () => {
    const { open, url, store, issuances } = await stocked(6, { type });
    const tabs = await times(3, () => open());
    assert.deepEqual(
      await times(6, async (_, i) => (await tabs[i % 3].fetch(url)).status),
      Array(6).fill(200),
    );
    assert.deepEqual([atIssuer(), await stocks(store)], [0, []]);
    assert.deepEqual([(await tabs[0].fetch(url)).status, issuances().length], [200, 1]);
  });
}

test("prefetch fills up to its count, 10 by default, however many calls race", async () => {
  const { prefetch, issuances } = await stocked(3);
  assert.deepEqual([await times(3, () => prefetch(5)), issuances().length], [[5, 5, 5], 2]);
  assert.deepEqual([await prefetch(0), await prefetch(undefined)], [5, 10]);
  await fails(prefetch(1001), "invalidArgument", /^count must be an integer from 0 to 1000/);
});

test("what was issued before a refusal is kept", async () => {
  let allowed = 2;
  const fetch = async (url, init) =>
    init?.method === "POST" && allowed-- <= 0
      ? new Response(null, { status: 429 })
      : sandbox.fetch(url, init);
  const { prefetch } = await stocked(0, {}, { fetch });
  await fails(prefetch(5), "rateLimited");
  assert.equal(await prefetch(0), 2);
});

test("type 3 and ARC are not prefetched, and stored tokens answer no other challenge", async () => {
  for (const resource of [{ type: "arc" }, { type: "rateLimited06", freshContext: false }]) {
    const { client, url, challenge } = await visit(sandbox, resource);
    await fails(client.prefetch(await challenge(), { origin: url }), "unsupported", /cannot be prefetched/);
  }
  const { store, prefetch } = await stocked(2);
  const other = await visit(
    sandbox,
    { type: "blindRsa", freshContext: false },
    { store, host: "other.example" },
  );
  assert.deepEqual([(await other.client.fetch(other.url)).status, await prefetch(0)], [200, 2]);
});

test("tokens are dropped when their key is withdrawn from the directory", async () => {
  const { client, url, store, issuances } = await stocked(3);
  await sandbox.rotateTokenKeys();
  assert.deepEqual([(await client.fetch(url)).status, issuances().length, await stocks(store)], [200, 1, []]);
});

test("they are dropped too if the origin still names that key, or names none", async (t) => {
  const [named, unnamed] = [await stocked(2), await stocked(2, { sendsKeys: false })];
  await sandbox.rotateTokenKeys();
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() + 86_400_000 });
  await fails(named.client.authorize(named.header, { origin: named.url }), "policy");
  assert.equal((await unnamed.client.fetch(unnamed.url)).status, 200);
  assert.deepEqual([await stocks(named.store), await stocks(unnamed.store)], [[], []]);
});

test("tokens under a key that is still pinned wait while the origin names another", async () => {
  const { open, url, tokenKey, prefetch } = await stocked(2);
  await sandbox.rotateTokenKeys();
  const tokenKeys = [tokenKey, (await visit(sandbox, { type: "blindRsa" })).tokenKey];
  const client = await open({ issuer: { tokenKeys } });
  assert.deepEqual([(await client.fetch(url)).status, await prefetch(0, client)], [200, 2]);
  await (await open({ issuer: { tokenKeys: tokenKeys.slice(1) } })).fetch(url);
  assert.equal(await prefetch(0, client), 0);
});

test("an origin that never stops challenging or redirecting costs one token for each call", async () => {
  const { open, url, header, prefetch } = await stocked(5);
  for (const status of [401, 307]) {
    const fetch = async ({ headers }) =>
      new Response(null, {
        status: headers.has("authorization") ? status : 401,
        headers: { "www-authenticate": header, location: url },
      });
    assert.equal((await (await open({ fetch })).fetch(url)).status, status);
  }
  assert.equal(await prefetch(0), 3);
});

test("a challenge past its max-age gets no token, and costs none", async (t) => {
  const { client, open, url, header, prefetch } = await stocked(1);
  await fails(
    client.authorize(`${header}, max-age=0`, { origin: url }),
    "policy",
    /max-age of 0 s has passed/,
  );
  assert.equal(await prefetch(0), 1);
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() });
  const slow = await open({
    store: memoryStore(),
    issuer: { headers: () => void t.mock.timers.tick(10_000) },
  });
  await fails(slow.authorize(`${header}, max-age=10`, { origin: url }), "policy", /max-age of 10 s/);
  assert.match(await slow.authorize(`${header}, max-age=11`, { origin: url }), /^PrivateToken/);
});

test("a damaged stock or a broken store is reported, and a token is issued all the same", async () => {
  const { client, open, url, store, warnings } = await stocked(2);
  await store.update((await stocks(store))[0], (record) => record.subarray(0, 99));
  const broken = () => Promise.reject(new Error("blocked"));
  for (const one of [client, await open({ store: { keys: broken, get: broken, update: broken } })]) {
    assert.equal((await one.fetch(url)).status, 200);
  }
  assert.deepEqual(
    [warnings.map(({ message }) => message.match(/damaged|blocked/)[0]), await stocks(store)],
    [["damaged", "blocked"], []],
  );
});

test("a challenge that cannot be served yields to the next", async () => {
  const { client, url, name, challenge } = await visit(sandbox, { type: "arc", limit: 1 });
  const header = `${await challenge()}, ${challengeHeader({ type: 1, issuer: name })}`;
  const typeOf = async () => (await client.authorize(header, { origin: url })).slice(20, 22);
  assert.deepEqual([await typeOf(), await typeOf()], ["5a", "AA"]);
});

test("`clear` forgets tokens, credentials, keys and directories, and nothing else in the store", async () => {
  const { client, store, url } = await stocked(1);
  await store.update("dap/other", () => Uint8Array.of(1));
  for (const type of ["arc", "rateLimited06"]) {
    const site = await visit(sandbox, { type }, { store });
    await site.client.fetch(site.url);
  }
  assert.equal((await store.keys("tokens/")).length, 4);
  await client.clear();
  assert.deepEqual(await store.keys(""), ["dap/other"]);
  sandbox.seen.length = 0;
  assert.deepEqual([(await client.fetch(url)).status, atIssuer()], [200, 2]);
});

test("a challenge with a redemption context is prefetched, however short its max-age", async (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() });
  const issuer = { headers: () => void t.mock.timers.tick(6000) };
  const { client, url, challenge, issuances } = await visit(
    sandbox,
    { type: "blindRsa", fixedContext: true },
    { issuer },
  );
  assert.equal(await client.prefetch(`${await challenge()}, max-age=10`, { origin: url, count: 3 }), 3);
  assert.deepEqual(await times(3, async () => (await client.fetch(url)).status), [200, 200, 200]);
  assert.equal(issuances().length, 3);
});

test("no key that a challenge names deletes tokens, though nobody lists keys", async () => {
  const fetch = async (url, init) =>
    `${url}`.includes("well-known") ? new Response(null, { status: 404 }) : sandbox.fetch(url, init);
  const issuer = { requestUrl: "https://sandbox.invalid/issuer/token-request" };
  const { client, url, header, prefetch } = await stocked(3, {}, { fetch, issuer });
  await fails(
    client.authorize(header.replace(/token-key=".*"/, "token-key=AAAA"), { origin: url }),
    "malformed",
  );
  assert.equal(await prefetch(0), 3);
});

test("a clock that is set back before a key's not-before deletes no tokens", async (t) => {
  const now = Date.now();
  const fetch = async (url, init) => {
    const response = await sandbox.fetch(url, init);
    if (!`${url}`.includes("well-known")) return response;
    const directory = await response.json();
    for (const key of directory["token-keys"]) key["not-before"] = Math.floor(now / 1000) - 1;
    directory["token-keys"].push({ "token-type": 2, "token-key": "AAAA" });
    return Response.json(directory);
  };
  const { client, url, prefetch } = await stocked(3, {}, { fetch });
  t.mock.timers.enable({ apis: ["Date"], now: now - 86_400_000 });
  assert.deepEqual([(await client.fetch(url)).status, await prefetch(0)], [200, 2]);
});

test("a tab with an old directory in memory deletes no tokens that another got under a new key", async () => {
  const { client, open, url, header, challenge } = await stocked(1);
  await sandbox.rotateTokenKeys();
  const [other, rotated] = [await open(), await challenge()];
  assert.equal(await other.prefetch(rotated, { origin: url, count: 3 }), 3);
  await fails(client.authorize(header, { origin: url }), "policy");
  assert.deepEqual(
    [(await client.fetch(url)).status, await other.prefetch(rotated, { origin: url, count: 0 })],
    [200, 2],
  );
});

test("a stored token does not go to plain HTTP, which gets a fresh one, and has none stored", async () => {
  const { client, header, prefetch, issuances, warnings } = await stocked(2, { namesOrigin: false });
  for (const origin of ["http://a.example", "http://sandbox.invalid:443"])
    await client.authorize(header, { origin });
  assert.equal(await client.prefetch(header, { origin: "http://a.example" }), 0);
  assert.deepEqual([await prefetch(0), issuances().length], [2, 2]);
  assert.match(warnings.join(), /plain HTTP/);

  const named = await stocked(1);
  await fails(
    named.client.authorize(named.header, { origin: "http://sandbox.invalid:443" }),
    "policy",
    /plain HTTP/,
  );
});

for (const batch of [undefined, { form: "generic", size: 2 }]) {
  for (const whose of ["its own", "another"]) {
    test(`\`clear\` of ${whose} client wins over a prefetch at each step${batch ? " of its batches" : ""}`, async () => {
      for (const step of [1, 2, 3]) {
        let [requests, cleared] = [0, undefined];
        const fetch = async (url, init) => {
          if (++requests === step) {
            cleared = (whose === "another" ? await site.open() : site.client).clear();
            await cleared;
          }
          return sandbox.fetch(url, init);
        };
        const site = await visit(sandbox, { type: "blindRsa", freshContext: false, batch }, { fetch });
        const prefetch = async () =>
          site.client.prefetch(await site.challenge(), { origin: site.url, count: 6 });
        assert.equal(await prefetch(), 0);
        await cleared;
        assert.deepEqual([await stocks(site.store), requests], [[], step]);
        assert.equal(await prefetch(), 6);
      }
    });
  }
}

test("an aborted prefetch leaves no trace of itself", async () => {
  const controller = new AbortController();
  const issuer = { headers: () => void controller.abort("gone") };
  const { client, url, header, store } = await stocked(0, {}, { issuer });
  await assert.rejects(
    client.prefetch(header, { origin: url, signal: controller.signal }),
    (reason) => reason === "gone",
  );
  assert.deepEqual(await stocks(store), []);
});
