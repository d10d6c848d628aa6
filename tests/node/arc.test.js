import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { memoryStore, parseChallenges } from "veilkit/tokens";
import { fails } from "../support/helpers.js";
import { loadWatched } from "../support/memory.js";
import { challengeHeader, tokenOf, visit } from "../support/tokens.js";

const memory = await loadWatched("tokens");
const sandbox = await createSandbox();
const times = (count, action) => Promise.all(Array.from({ length: count }, action));
const tagOf = (authorization) => tokenOf(authorization).toString("hex", 70 + 99, 70 + 132);
const nonceOf = (authorization) => tokenOf(authorization).readUInt32BE(2);
const credentials = (store) => store.keys("tokens/credential/");

/** Adds `authorize(fields, client)`, for a challenge of the test's own making. */
async function arcSite(resource, options) {
  const site = await visit(sandbox, { type: "arc", ...resource }, options);
  const fields = {
    type: 0xe5ac,
    issuer: site.name,
    origins: site.name,
    credentialContext: "",
    "token-key": site.tokenKey,
    "rate-limit": resource?.limit ?? 3,
  };
  const header = (changes) => challengeHeader({ ...fields, ...changes });
  return {
    ...site,
    header,
    authorize: (changes, client = site.client) => client.authorize(header(changes), { origin: site.url }),
  };
}

for (const arcProfile of ["yun-00", "ietf-01", "ietf-01-fs02"]) {
  describe(arcProfile, () => {
    test("callers who race share one issuance, get the limit between them, and then `rateLimited`", async () => {
      const { client, url, issuances } = await arcSite({ arcProfile, limit: 5 });
      const outcomes = await times(8, () =>
        client.fetch(url).then(
          ({ status }) => status,
          ({ code }) => code,
        ),
      );
      assert.deepEqual(outcomes.sort(), [...Array(5).fill(200), ...Array(3).fill("rateLimited")]);
      assert.equal((await fails(client.fetch(url), "rateLimited", /5 tokens .* used up/)).status, undefined);
      const [{ body, headers }, ...more] = issuances();
      assert.deepEqual(
        [body.length, headers["content-type"], more],
        [229, "application/private-credential-request", []],
      );
    });

    test("tabs that each get a credential keep only one", async () => {
      const { open, authorize } = await arcSite({ arcProfile, limit: 4 });
      const tabs = await times(3, () => open());
      const tags = await times(9, (_, i) => authorize({}, tabs[i % 3]).then(tagOf, ({ code }) => code));
      assert.deepEqual([new Set(tags).size, tags.filter((tag) => tag === "rateLimited").length], [5, 5]);
    });

    test("a changed limit frees no nonce", async () => {
      const { authorize, issuances } = await arcSite({ arcProfile });
      const tags = await times(3, () => authorize({ "rate-limit": 3 }).then(tagOf));
      await fails(authorize({ "rate-limit": 2 }), "rateLimited");
      tags.push(...(await times(2, () => authorize({ "rate-limit": '"5"' }).then(tagOf))));
      await fails(authorize({ "rate-limit": 5 }), "rateLimited");
      assert.deepEqual([new Set(tags).size, issuances().length], [5, 1]);
    });

    test("the origin takes tokens at the least and the greatest limit", async () => {
      for (const limit of [arcProfile === "yun-00" ? 1 : 2, 100, 2 ** 32]) {
        const { client, url } = await arcSite({ arcProfile, limit });
        assert.equal((await client.fetch(url)).status, 200, `${limit}`);
      }
    });

    test("an answer with a wrong proof is refused, and nothing of it is stored", async () => {
      const fetch = async (url, init) => {
        const response = await sandbox.fetch(url, init);
        if (init.method !== "POST") return response;
        const answer = new Uint8Array(await response.arrayBuffer());
        return new Response(answer.with(33, answer[33] ^ 1));
      };
      const { authorize, store, issuances } = await arcSite({ arcProfile }, { fetch });
      await times(3, () => fails(authorize(), "verificationFailed", /proof of the CredentialResponse/));
      assert.deepEqual([await credentials(store), issuances().length], [[], 1]);
    });
  });
}

test("an origin of one profile takes no token of another", async () => {
  const { open, url } = await arcSite({ arcProfile: "ietf-01" });
  assert.equal((await (await open({ issuer: { arcProfile: "ietf-01-fs02" } })).fetch(url)).status, 401);
});

test("a public nonce is no counter, and a hidden one is not sent", async () => {
  const open = await arcSite({ limit: 40 });
  const nonces = await times(40, () => open.authorize().then(nonceOf));
  assert.notDeepEqual(nonces, [...nonces.keys()]);
  assert.deepEqual(
    nonces.toSorted((a, b) => a - b),
    [...nonces.keys()],
  );
  const hidden = await arcSite({ arcProfile: "ietf-01" });
  assert.deepEqual(await times(3, () => hidden.authorize().then(nonceOf)), [0, 0, 0]);
});

test("a credential serves every redemption context, remembers each, and no other request context", async () => {
  const { authorize, issuances } = await arcSite({ limit: 1 });
  const [a, b] = ["a", "b"].map((letter) => letter.repeat(32));
  for (const context of [a, b, ""]) await authorize({ context });
  await fails(authorize({ context: a }), "rateLimited");
  assert.equal(issuances().length, 1);
  await authorize({ credentialContext: a });
  await authorize({ origins: "" });
  assert.equal(issuances().length, 3);

  const fresh = await arcSite({ limit: 1, freshContext: true });
  assert.deepEqual(await times(3, async () => (await fresh.client.fetch(fresh.url)).status), [200, 200, 200]);
});

test("no token leaves unless its nonce is written, and one that was written is spent", async () => {
  const inner = memoryStore();
  let fault;
  const update = async (key, change) => {
    await inner.update(key, (old) => (fault === "before" ? change(old) && old : change(old)));
    if (fault) throw new Error("the disk failed");
  };
  const { authorize } = await arcSite({ limit: 3 }, { store: { ...inner, update } });
  await authorize();
  for (fault of ["before", "after"]) await fails(authorize(), "storage", /the disk failed/);
  fault = undefined;
  await authorize();
  await fails(authorize(), "rateLimited");
});

test("a store that calls `change` again after a conflict gets the last call's token", async () => {
  const inner = memoryStore();
  const update = (key, change) => inner.update(key, (old) => [change(old), change(old)][1]);
  const { authorize } = await arcSite({ limit: 20 }, { store: { ...inner, update } });
  assert.equal(new Set(await times(20, () => authorize().then(nonceOf))).size, 20);
});

test("a damaged record takes its credential with it, and one from a later release is left alone", async () => {
  const { authorize, store, warnings, issuances } = await arcSite({ limit: 1 });
  const tag = tagOf(await authorize());
  const [name] = await credentials(store);
  await store.update(name, (record) => record.slice(0, -12));
  assert.notEqual(tagOf(await authorize()), tag);
  assert.deepEqual([warnings.map(({ code }) => code), issuances().length], [["storage"], 2]);

  const later = (await store.get(name)).with(2, 2);
  await store.update(name, () => later);
  await fails(authorize(), "storage", /later veilkit/);
  assert.deepEqual([await store.get(name), issuances().length], [later, 2]);
});

test("a record that is full makes way for a new credential, and forgets no context of the old", async () => {
  const { authorize, store, issuances } = await arcSite({ limit: 1 });
  const tag = tagOf(await authorize());
  const [name] = await credentials(store);
  const body = Buffer.concat([(await store.get(name)).slice(0, -8), Buffer.alloc(36 * 8000)]);
  const full = Buffer.concat([body, Buffer.from(await crypto.subtle.digest("SHA-256", body), 0, 8)]);
  await store.update(name, () => full);
  await fails(authorize(), "rateLimited");
  await authorize({ context: "c".repeat(32) });
  assert.equal(issuances().length, 2);
  assert.notEqual(tagOf(await authorize()), tag);
});

test("a limit or a challenge that will not do is refused before any request", async () => {
  const { authorize, open } = await arcSite();
  const bounded = await open({ issuer: { arcProfile: "ietf-01", arcLimits: { max: 10 } } });
  for (const [changes, code, message, client] of [
    [{ "rate-limit": undefined }, "unsupported", /arcLimits.default/],
    ...["0", "-1", "1.5", "+3", "1e3", '""'].map((limit) => [
      { "rate-limit": limit },
      "malformed",
      /positive integer/,
    ]),
    [{ "rate-limit": 2 ** 32 + 1 }, "tooLarge", /2\^32/],
    [{ "rate-limit": 1 }, "unsupported", /no rate-limit of 1/, bounded],
    [{ "rate-limit": 11 }, "policy", /outside arcLimits/, bounded],
    [{}, "policy", /outside arcLimits/, await open({ issuer: { arcLimits: { min: 4 } } })],
    [{ credentialContext: "short" }, "malformed", /credential context has 5 bytes/],
    [{ credentialContext: undefined }, "malformed", /cut short/],
  ]) {
    await fails(authorize(changes, client), code, message);
  }
  assert.deepEqual(sandbox.seen, []);
  assert.equal(
    nonceOf(
      await authorize({ "rate-limit": undefined }, await open({ issuer: { arcLimits: { default: 1 } } })),
    ),
    0,
  );
});

test("`parseChallenges` gives the limit", async () => {
  const [{ tokenType, rateLimit }] = await parseChallenges((await arcSite({ limit: 7 })).header());
  assert.deepEqual([tokenType, rateLimit], [0xe5ac, 7]);
});

test("the caller who began an issuance may leave it to the others", async () => {
  const controller = new AbortController();
  const issuer = { headers: () => void controller.abort("left") };
  const { client, header, url, authorize, redeem } = await arcSite({}, { issuer });
  const leaving = client
    .authorize(header(), { origin: url, signal: controller.signal })
    .catch((reason) => reason);
  assert.deepEqual([await redeem(await authorize()), await leaving], [200, "left"]);
});

test("the wasm's heap keeps no copy of a credential's secret", async () => {
  const { authorize, store } = await arcSite();
  await times(2, () => authorize());
  const m1 = Buffer.from((await store.get((await credentials(store))[0])).slice(3 + 8, 3 + 24));
  // The first MiB is the stack.
  const heap = Buffer.from(memory.buffer, 1 << 20);
  assert.deepEqual([heap.includes(m1), heap.includes(m1.toReversed())], [false, false]);
});

for (const arcProfile of ["yun-00", "ietf-01", "ietf-01-fs02"]) {
  test(`${arcProfile}: the wasm's heap keeps no piece of a token`, async () => {
    for (const limit of [2, 1000]) {
      const token = tokenOf(await (await arcSite({ arcProfile, limit })).authorize());
      const heap = Buffer.from(memory.buffer, 1 << 20);
      for (let at = 70; at + 16 <= token.length; at += 16)
        assert.ok(!heap.includes(token.subarray(at, at + 16)), `${at}`);
    }
  });
}

for (const origins of ["", "a.example,b.example"]) {
  test(`what one origin uses up does not show to another, with the origin_info "${origins}"`, async () => {
    const { client, header, issuances } = await arcSite({ limit: 2 });
    const at = (host) => client.authorize(header({ origins }), { origin: `https://${host}` }).then(tagOf);
    const tags = [];
    for (const host of ["a.example", "b.example"]) {
      tags.push(await at(host), await at(`${host}:443/page`));
      await fails(at(host), "rateLimited");
    }
    assert.deepEqual([new Set(tags).size, issuances().length], [4, 2]);
  });
}

test("a credential that was stored for no one origin keeps its nonces, and goes to the first that asks", async () => {
  const { client, header, store, issuances } = await arcSite({ limit: 4 });
  const at = (host) => client.authorize(header({ origins: "" }), { origin: `https://${host}` }).then(tagOf);
  const tags = await times(2, () => at("earlier.example"));
  const [name] = await credentials(store);
  const record = await store.get(name);
  await store.update(name, () => undefined);
  await store.update(name.replace("/earlier.example", ""), () => record);

  tags.push(await at("a.example"));
  assert.equal(issuances().length, 1);
  tags.push(...(await times(4, () => at("b.example"))), await at("a.example"));
  await fails(at("a.example"), "rateLimited");
  assert.deepEqual([new Set(tags).size, issuances().length], [8, 2]);
});

test("a credential is not shown over plain HTTP, except on loopback", async () => {
  const { client, header } = await arcSite();
  await fails(
    client.authorize(header({ origins: "" }), { origin: "http://a.example" }),
    "policy",
    /plain HTTP/,
  );
  assert.match(
    await client.authorize(header({ origins: "" }), { origin: "http://localhost" }),
    /^PrivateToken/,
  );
});
