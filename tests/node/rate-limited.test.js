import assert from "node:assert/strict";
import { createHmac, ECDH, verify } from "node:crypto";
import { describe, test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { createTokenRequest, memoryStore, parseChallenges } from "veilkit/tokens";
import { fails } from "../support/helpers.js";
import { base64url, challengeHeader, visit } from "../support/tokens.js";

const sandbox = await createSandbox();
const at = (path) => `https://sandbox.invalid${path}`;
const nameKey = new Uint8Array(await (await sandbox.fetch(at("/issuer/name-key"))).arrayBuffer());
const distinct = (exchanges, header) => new Set(exchanges.map(({ headers }) => headers[header])).size;
const paths = () =>
  sandbox.seen.filter(({ party }) => party !== "origin").map(({ url }) => new URL(url).pathname);
const [DIRECTORY_01, DIRECTORY_06] = ["", "private-"].map(
  (word) => `/.well-known/${word}token-issuer-directory`,
);

/** Checks a request's signature with OpenSSL. */
function isSignedBy(compressed, body) {
  const point = ECDH.convertKey(compressed, "secp384r1");
  const jwk = {
    kty: "EC",
    crv: "P-384",
    x: base64url(point.subarray(1, 49)),
    y: base64url(point.subarray(49)),
  };
  return verify(
    "sha384",
    body.subarray(0, -96),
    { key: jwk, format: "jwk", dsaEncoding: "ieee-p1363" },
    body.subarray(-96),
  );
}

for (const { type, parameter, alias, mediaType, keyAt, lookups } of [
  {
    type: "rateLimited01",
    parameter: "origin-name-key",
    alias: "sec-token-origin",
    mediaType: "message/token-",
    keyAt: 259,
    lookups: [DIRECTORY_06, DIRECTORY_01, "/issuer/name-key"],
  },
  {
    type: "rateLimited06",
    parameter: "issuer-encap-key",
    alias: "sec-token-origin-alias",
    mediaType: "application/private-token-",
    keyAt: 2,
    lookups: [DIRECTORY_06],
  },
]) {
  describe(type, () => {
    const header = (site, fields) =>
      challengeHeader({
        type: 3,
        issuer: site.name,
        origins: "sandbox.invalid",
        "token-key": site.tokenKey,
        [parameter]: nameKey,
        ...fields,
      });

    test("the attester counts each origin by itself, and the limit is `rateLimited`", async () => {
      const store = memoryStore();
      for (const host of ["a.example", "b.example:8443"]) {
        const { client, url } = await visit(sandbox, { type, limit: 2 }, { store, host });
        assert.deepEqual([(await client.fetch(url)).status, (await client.fetch(url)).status], [200, 200]);
        assert.equal((await fails(client.fetch(url), "rateLimited")).status, 429);
      }
    });

    test("the request has the draft's form, and does not show the origin", async () => {
      const { client, url, issuances } = await visit(sandbox, { type }, { host: "secret.example" });
      await client.fetch(url);
      const [{ body, headers, url: sentTo }] = issuances();
      assert.equal(sentTo, at("/attester/token-request?issuer=sandbox.invalid"));
      const sizes = [alias, "sec-token-client", "sec-token-request-blind"].map(
        (name) => atob(headers[name].match(/^:(.*):$/)[1]).length,
      );
      assert.deepEqual(
        [sizes, headers["content-type"], headers.accept],
        [[32, 49, 48], `${mediaType}request`, `${mediaType}response`],
      );
      assert.equal(body.length, keyAt === 2 ? 520 : 518);
      assert.ok(isSignedBy(body.subarray(keyAt, keyAt + 49), body));
      assert.ok(!Buffer.from(body).includes("secret"));
    });

    test("tabs that start together settle on one Client Key and one alias, and never share a blind", async () => {
      const { open, url, issuances } = await visit(sandbox, { type, limit: 9 });
      const tabs = await Promise.all([open(), open(), open()]);
      await Promise.all(tabs.map((tab) => tab.fetch(url)));
      await (await open()).fetch(url);
      const names = ["sec-token-client", alias, "sec-token-request-blind"];
      assert.deepEqual(
        names.map((name) => distinct(issuances(), name)),
        [1, 1, 4],
      );
    });

    test("each attester sees a Client Key and an alias of its own", async () => {
      const { open, url, issuances } = await visit(sandbox, { type });
      for (const host of ["one.example", "two.example", "ONE.example:443"]) {
        await (
          await open({ issuer: { requestUrl: `https://${host}/attester/token-request{?issuer}` } })
        ).fetch(url);
      }
      assert.deepEqual([distinct(issuances(), "sec-token-client"), distinct(issuances(), alias)], [2, 2]);
    });

    test("the alias is a fixed function of the stored key and the origin, however that is spelt", async () => {
      const site = await visit(sandbox, { type });
      await site.client.authorize(header(site, { origins: "other.example,SANDBOX.invalid" }), {
        origin: site.url,
      });
      const aliasKey = (await site.store.get("tokens/client-key/sandbox.invalid")).slice(3 + 48, -8);
      const input = `sandbox.invalid,${keyAt === 2 ? site.name : ""}`;
      assert.equal(
        site.issuances()[0].headers[alias],
        `:${createHmac("sha256", aliasKey).update(input).digest("base64")}:`,
      );
    });

    test("the draft is told by the challenge, and else by the directories", async () => {
      const only01 = (url, init) =>
        `${url}`.includes(DIRECTORY_06)
          ? sandbox.fetch(at(`${DIRECTORY_06}/none`))
          : sandbox.fetch(url, init);
      for (const sendsKeys of [true, false]) {
        const { tokenKey } = await visit(sandbox, { type });
        const issuer = { directory: undefined, tokenKeys: sendsKeys ? undefined : [tokenKey] };
        const { client, url, issuances } = await visit(
          sandbox,
          { type, sendsKeys },
          { issuer, fetch: keyAt === 2 ? sandbox.fetch : only01 },
        );
        assert.equal((await client.fetch(url)).status, 200);
        assert.deepEqual(
          paths()
            .slice(0, -1)
            .map((path) => path.replace("/none", "")),
          lookups,
        );
        assert.equal(issuances()[0].headers["content-type"], `${mediaType}request`);
      }
    });

    test("a key of 4096 bits works", async () => {
      const large = await createSandbox();
      await large.rotateTokenKeys({ rsaBits: 4096 });
      const { client, url } = await visit(large, { type });
      assert.equal((await client.fetch(url)).status, 200);
    });

    test("an empty name and one of 33 bytes are padded", async () => {
      const site = await visit(sandbox, { type });
      const long = `${"a".repeat(25)}.example`;
      await fails(site.client.authorize(header(site, { origins: "" }), { origin: site.url }), "rejected");
      await fails(
        site.client.authorize(header(site, { origins: long }), { origin: `https://${long}` }),
        "rejected",
      );
      await site.client.authorize(header(site), { origin: site.url });
      const [empty, longer, plain] = site.issuances().map(({ body }) => body.length);
      assert.deepEqual([empty, longer], [plain, plain + 32]);
    });

    test("a wrong answer is refused, and the Client Key follows no redirect", async () => {
      const fetch = async (url, init) => {
        const response = await sandbox.fetch(url, init);
        if (init?.method !== "POST") return response;
        assert.equal(init.redirect, "manual");
        const answer = new Uint8Array(await response.arrayBuffer());
        return new Response(answer.with(99, answer[99] ^ 1));
      };
      const { client, url } = await visit(sandbox, { type }, { fetch });
      await fails(client.fetch(url), "verificationFailed");
    });

    test("a name key that will not do is refused before any issuance", async () => {
      const site = await visit(sandbox, { type });
      const client = await site.open({ issuer: { tokenKeys: [site.tokenKey] } });
      for (const [key, code] of [
        [nameKey.subarray(0, 5), "malformed"],
        [nameKey.with(2, 0x21), "unsupported"],
        [Uint8Array.from(nameKey).fill(0, 3, 35), "malformed"],
      ]) {
        await fails(client.authorize(header(site, { [parameter]: key }), { origin: site.url }), code);
      }
      assert.deepEqual(paths(), []);
    });

    test("a name key of the origin's own is refused, also beside pinned token keys", async () => {
      const site = await visit(sandbox, { type });
      const own = header(site, { [parameter]: nameKey.with(9, nameKey[9] ^ 1) });
      for (const tokenKeys of [undefined, [site.tokenKey], [site.tokenKey, nameKey]]) {
        const client = await site.open({ issuer: { tokenKeys } });
        await fails(client.authorize(own, { origin: site.url }), "policy", RegExp(`${parameter} is not in`));
      }
      assert.deepEqual(site.issuances(), []);
    });

    test("with pins, a directory that is down is tried once, and with a pinned name key never", async () => {
      for (const [more, expected] of [
        [[], 1],
        [[nameKey], 0],
      ]) {
        let tries = 0;
        const fetch = async (url, init) =>
          init.method === "GET" && `${url}`.includes("down")
            ? assert.fail(`${++tries}`)
            : sandbox.fetch(url, init);
        const site = await visit(sandbox, { type, limit: 9 }, { fetch });
        const issuer = { directory: "https://down.invalid/", tokenKeys: [site.tokenKey, ...more] };
        for (const _ of [1, 2, 3])
          assert.equal((await (await site.open({ issuer })).fetch(site.url)).status, 200);
        assert.equal(tries, expected);
      }
    });

    test("`headerPrefix` renames all three headers", async () => {
      const { client, url, issuances } = await visit(
        sandbox,
        { type },
        { issuer: { headerPrefix: "X-Token-" } },
      );
      assert.equal((await client.fetch(url)).status, 200);
      assert.deepEqual(
        Object.keys(issuances()[0].headers)
          .filter((name) => name.includes("-token-"))
          .map((name) => name[0]),
        ["x", "x", "x"],
      );
    });
  });
}

test("nothing goes to the issuer itself for want of an attester", async () => {
  const { open, url, challenge } = await visit(sandbox, { type: "rateLimited06" });
  const client = await open({ issuer: { requestUrl: undefined } });
  await fails(client.authorize(await challenge(), { origin: url }), "policy", /through an attester/);
  await fails(
    createTokenRequest((await parseChallenges(await challenge()))[0]),
    "unsupported",
    /createTokenClient/,
  );
  assert.deepEqual(paths(), []);
});

test("-06: a key that the directory has for another origin, or a name key that it lacks, is refused", async () => {
  const directory = await (await sandbox.fetch(at(DIRECTORY_06))).json();
  const boundTo = (origin) => ({ "token-keys": directory["token-keys"].map((key) => ({ ...key, origin })) });
  const attempt = async (changes) => {
    const fetch = async (url, init) =>
      url === at(DIRECTORY_06) ? Response.json({ ...directory, ...changes }) : sandbox.fetch(url, init);
    const { client, url } = await visit(sandbox, { type: "rateLimited06" }, { fetch });
    return client.fetch(url);
  };
  assert.equal((await attempt(boundTo("sandbox.invalid"))).status, 200);
  await fails(attempt(boundTo("other.example")), "policy", /token-key is not among/);
  await fails(
    attempt({ "encap-keys": [base64url(nameKey.with(0, 9))] }),
    "policy",
    /issuer-encap-key is not in/,
  );
});

test("-06 limits the page where the challenge lists it, and -01 the challenger", async (t) => {
  globalThis.location = new URL("https://page.example/");
  t.after(() => delete globalThis.location);
  for (const [type, parameter, limited] of [
    ["rateLimited06", "issuer-encap-key", "page.example"],
    ["rateLimited01", "origin-name-key", "frame.example"],
  ]) {
    const store = memoryStore();
    const site = await visit(sandbox, { type, limit: 1 }, { store, host: limited });
    const header = challengeHeader({
      type: 3,
      issuer: site.name,
      origins: "frame.example,page.example",
      "token-key": site.tokenKey,
      [parameter]: nameKey,
    });
    await site.client.authorize(header, { origin: "https://frame.example" });
    await fails(site.client.fetch(site.url), "rateLimited");
  }
});

test("the attester refuses a changed alias, key or signature", async () => {
  const { client, url, issuances } = await visit(sandbox, { type: "rateLimited06", limit: 9 });
  await Promise.all([client.fetch(url), client.fetch(url)]);
  const [first, second] = issuances();
  const status = async ({ body = first.body, ...headers }) =>
    (await sandbox.fetch(first.url, { method: "POST", headers: { ...first.headers, ...headers }, body }))
      .status;
  assert.equal(await status({}), 200);
  assert.equal(await status({ "sec-token-origin-alias": `:${btoa("x".repeat(32))}:` }), 400);
  assert.equal(await status({ "sec-token-request-blind": second.headers["sec-token-request-blind"] }), 400);
  assert.equal(await status({ body: first.body.with(-1, first.body.at(-1) ^ 1) }), 400);
});
