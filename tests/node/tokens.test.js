import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import { describe, test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { createTokenClient, createTokenRequest, parseChallenges } from "veilkit/tokens";
import { atOffset, damaged, fails, serveDuring } from "../support/helpers.js";
import { base64url, challengeHeader } from "../support/tokens.js";

const sandbox = await createSandbox();
const NAME = "sandbox.invalid";
const origin = sandbox.protectedUrl;
const requestUrl = `https://${NAME}/issuer/token-request`;
const freshHeader = async () => (await sandbox.fetch(origin)).headers.get("www-authenticate");
const [{ tokenKey }] = await parseChallenges(await freshHeader());
const spki = (...options) =>
  generateKeyPairSync(...options).publicKey.export({ type: "spki", format: "der" });
const otherKey = spki("rsa", { modulusLength: 2048 });

const header = ({ key = tokenKey, ...fields } = {}) =>
  challengeHeader({ type: 2, issuer: NAME, "token-key": key, ...fields });

function newClient(issuer = {}, fetch = sandbox.fetch, onWarning = undefined) {
  sandbox.seen.length = 0;
  return createTokenClient({ issuers: { [NAME]: issuer }, fetch, onWarning });
}

const trail = () => sandbox.seen.map(({ method, party }) => `${method} ${party}`);
const challenging = (value) => new Response("no", { status: 401, headers: { "www-authenticate": value } });

/** The sandbox, but for URLs that contain `part`. */
const replacing = (part, answer) => async (input, init) =>
  (input.url ?? input).includes(part) ? answer(input, init) : sandbox.fetch(input, init);

describe("parseChallenges", () => {
  test("gives ours in order, and skips the rest", async () => {
    const challenges = await parseChallenges(
      [
        'Basic realm="a, b"',
        header({ type: 4 }),
        header({ context: "short" }),
        header({ issuer: "" }),
        'PrivateToken challenge="!"',
        `${header({ issuer: "first", origins: "a.example,b.example:8443" })}, max-age=10`,
        `${header({ issuer: "second", key: null })}, max-age=soon`,
      ].join(", "),
    );
    assert.deepEqual(
      challenges.map(({ bytes, ...rest }) => rest),
      [
        {
          tokenType: 2,
          issuerName: "first",
          originInfo: ["a.example", "b.example:8443"],
          tokenKey,
          maxAgeSeconds: 10,
        },
        { tokenType: 2, issuerName: "second", originInfo: [] },
      ],
    );
  });

  test("explains a header that is hidden, or too long", async () => {
    await fails(parseChallenges(null), "invalidArgument", /Access-Control-Expose-Headers/);
    await fails(parseChallenges(5), "invalidArgument", /must be a string/);
    await fails(parseChallenges("x".repeat(2 ** 18 + 1)), "tooLarge");
  });
});

describe("createTokenRequest", () => {
  const issue = async (body) => {
    const headers = { "content-type": "application/private-token-request" };
    return new Uint8Array(
      await (await sandbox.fetch(requestUrl, { method: "POST", headers, body })).arrayBuffer(),
    );
  };

  test("gives a token that the origin takes, and finalises once", async () => {
    const request = await createTokenRequest((await parseChallenges(await freshHeader()))[0]);
    const response = await issue(request.body);
    await fails(request.finalize("text"), "invalidArgument", /must be bytes/);
    const headers = {
      authorization: `PrivateToken token="${base64url(await request.finalize(atOffset(response)))}"`,
    };
    await fails(request.finalize(response), "invalidArgument", /once/);
    assert.equal((await sandbox.fetch(origin, { headers })).status, 200);
    assert.equal((await sandbox.fetch(origin, { headers })).status, 401);
  });

  test("refuses a wrong answer", async () => {
    const [challenge] = await parseChallenges(header());
    const another = await issue((await createTokenRequest(challenge)).body);
    for (const [response, code] of [
      [another, "verificationFailed"],
      [new Uint8Array(256), "verificationFailed"],
      [new Uint8Array(256).fill(255), "verificationFailed"],
      [another.subarray(1), "malformed"],
    ]) {
      await fails((await createTokenRequest(challenge)).finalize(response), code);
    }
  });

  test("refuses a key that type 2 does not allow", async () => {
    const [challenge] = await parseChallenges(header());
    const changed = (fromEnd) =>
      Uint8Array.from(tokenKey, (byte, at) => (at === tokenKey.length - fromEnd ? byte ^ 1 : byte));
    for (const [key, code, message] of [
      [undefined, "invalidArgument", /^challenge.tokenKey is missing/],
      [Uint8Array.of(1, 2, 3), "malformed", /not an RSA key/],
      [spki("ed25519"), "unsupported", /RSASSA-PSS/],
      [
        spki("rsa-pss", { modulusLength: 2048, hashAlgorithm: "sha384", saltLength: 0 }),
        "unsupported",
        /salt of 48/,
      ],
      [spki("rsa", { modulusLength: 1024 }), "unsupported", /1024 bits/],
      [spki("rsa", { modulusLength: 2056 }), "unsupported", /needs 2048/],
      [changed(1), "malformed", /exponent/],
      [changed(6), "malformed", /modulus is even/],
    ]) {
      await fails(createTokenRequest({ ...challenge, tokenKey: key }), code, message);
    }
  });

  test("never traps the wasm, however damaged the challenge or the key", async () => {
    const [challenge] = await parseChallenges(await freshHeader());
    for (const name of ["bytes", "tokenKey"]) {
      for (const bytes of damaged(challenge[name])) {
        await createTokenRequest({ ...challenge, [name]: bytes }).catch((error) =>
          assert.match(error.code, /^(malformed|unsupported)$/),
        );
      }
    }
  });
});

describe("authorize", () => {
  const authorize = async (value, ...client) => (await newClient(...client)).authorize(value, { origin });
  const TOKEN = /^PrivateToken token="[\w-]{472}"$/;

  test("refuses, before any request, what it must not answer", async () => {
    for (const [value, code, message] of [
      ['Basic realm="x"', "unsupported", /no PrivateToken challenge/],
      [header({ type: 4 }), "unsupported", /token type 4/],
      [header({ context: "x" }), "malformed", /redemption context/],
      [header({ issuer: "constructor" }), "policy", /"constructor", is not listed/],
      [
        header({ origins: "other.example" }),
        "policy",
        /came from sandbox.invalid, but is for "other.example"/,
      ],
      [header({ origins: `${NAME}:8443` }), "policy", /came from/],
      [`${header({ type: 4 })}, ${header({ issuer: "other" })}`, "policy", /not listed/],
    ]) {
      await fails(authorize(value), code, message);
      assert.deepEqual(trail(), []);
    }
  });

  test("reads a header in every spelling that servers use, and writes a plain one", async () => {
    const [challenge, key] = header()
      .match(/(?<==")[^"]+/g)
      .map((value) => value.padEnd(Math.ceil(value.length / 4) * 4, "="));
    assert.match(challenge, /=$/);
    for (const value of [
      `PrivateToken challenge=${challenge}, token-key=${key}`,
      `privatetoken CHALLENGE="${challenge.replace(/=+$/, "")}",Token-Key="${key}", rate-limit=x, issuer-encap-key=!`,
      `Negotiate YWJj==, Basic realm="a, b", ${header()}`,
      `Bearer\n${header({ type: 0xbeab })}\n${header({ key: null })}`,
    ]) {
      assert.match(await authorize(value, { requestUrl, tokenKeys: [atOffset(tokenKey)] }), TOKEN, value);
    }
  });

  test("passes over an issuer that is down, and asks it only once", async () => {
    const fetch = async (url, init) =>
      url.includes("down.invalid")
        ? Promise.reject(new TypeError(`${++silences}`))
        : sandbox.fetch(url, init);
    let silences = 0;
    const client = await createTokenClient({ issuers: { "down.invalid": {}, [NAME]: {} }, fetch });
    const down = header({ issuer: "down.invalid" });
    assert.match(await client.authorize([down, down, header()].join(), { origin }), TOKEN);
    assert.equal(silences, 1);
  });

  test("compares names without case, and with port 443 implied", async () => {
    assert.match(
      await authorize(header({ issuer: "SANDBOX.invalid", origins: "a.example,Sandbox.INVALID:443" })),
      TOKEN,
    );
  });

  test("refuses a key that is not pinned, or else not in the directory", async () => {
    await fails(
      authorize(header(), { requestUrl, tokenKeys: [otherKey] }),
      "policy",
      /not among the tokenKeys/,
    );
    assert.deepEqual(trail(), []);
    await fails(
      authorize(header({ key: otherKey })),
      "policy",
      /not among the current keys in the directory/,
    );
    assert.ok(!trail().includes("POST issuer"));
  });

  test("takes the first challenge whose key will do, and asks for one token", async () => {
    assert.match(
      await authorize([header({ key: otherKey }), header(), header()].join(), {
        requestUrl,
        tokenKeys: [tokenKey],
      }),
      TOKEN,
    );
    assert.deepEqual(trail(), ["POST issuer"]);
  });

  test("a flood of challenges is no flood of requests to the issuer", async () => {
    await fails(
      authorize(
        Array(200)
          .fill(header({ key: otherKey }))
          .join(),
      ),
      "policy",
    );
    assert.deepEqual(trail(), Array(2).fill("GET issuer"));
  });

  test("without a token-key, uses the directory's first key that is in force", async () => {
    const listed = (type, key, notBefore) => ({
      "token-type": type,
      "token-key": base64url(key),
      "not-before": notBefore,
    });
    const directory = (...keys) =>
      replacing("well-known", () => Response.json({ "issuer-request-uri": requestUrl, "token-keys": keys }));
    const later = listed(2, otherKey, 2 ** 40);
    assert.match(
      await authorize(header({ key: null }), {}, directory(listed(1, "x"), 7, later, listed(2, tokenKey, 1))),
      TOKEN,
    );
    await fails(authorize(header({ key: null }), {}, directory(later)), "policy", /none is known/);
  });

  test("caches the directory, and looks again for a key that it lacks", async (t) => {
    const directory = t.mock.fn(sandbox.fetch);
    const stale = { "issuer-request-uri": requestUrl, "token-keys": [] };
    directory.mock.mockImplementationOnce(() =>
      Response.json(stale, { headers: { "cache-control": "max-age=600" } }),
    );
    const client = await newClient({}, replacing("well-known", directory));
    for (let round = 0; round < 2; round++) assert.match(await client.authorize(header(), { origin }), TOKEN);
    assert.deepEqual(
      directory.mock.calls.map((call) => call.arguments[1].cache),
      ["no-store", "no-store"],
    );
  });

  test("explains a directory that will not do", async () => {
    for (const [answer, code, message] of [
      [() => Promise.reject(new TypeError("down")), "network", /requestUrl and tokenKeys/],
      [() => new Response(null, { status: 404 }), "rejected", /status 404/],
      [() => new Response("<html>"), "malformed", /not valid JSON/],
      [
        () => Response.json({ "issuer-request-uri": "http://issuer.example/" }),
        "malformed",
        /issuer-request-uri/,
      ],
    ]) {
      await fails(authorize(header(), {}, replacing("well-known", answer)), code, message);
    }
  });

  test("fills in a template, and needs no directory from an issuer that has none", async () => {
    const none = replacing("well-known", () => new Response(null, { status: 404 }));
    assert.match(await authorize(header(), { requestUrl: `${requestUrl}{?issuer}` }, none), TOKEN);
    assert.equal(sandbox.seen[0].url, `${requestUrl}?issuer=${NAME}`);
  });

  test("reports the issuer's refusal or wrong answer", async () => {
    for (const [response, code, status] of [
      [new Response(null, { status: 403 }), "rejected", 403],
      [new Response(null, { status: 429 }), "rateLimited", 429],
      [new Response(new Uint8Array(256).fill(1)), "verificationFailed", undefined],
    ]) {
      const error = await fails(
        authorize(
          header(),
          {},
          replacing("token-request", () => response),
        ),
        code,
      );
      assert.equal(error.status, status);
    }
  });

  test("can be aborted while it waits for the attestation", async () => {
    const controller = new AbortController();
    const client = await newClient({ headers: () => new Promise(() => controller.abort("gone")) });
    await assert.rejects(
      client.authorize(header(), { origin, signal: controller.signal }),
      (reason) => reason === "gone",
    );
  });

  test("names the option that is wrong", async () => {
    for (const [issuers, message] of [
      [undefined, /^issuers is missing/],
      [{ "https://a.example": {} }, /not host\[:port\]/],
      [{ a: { tokenKey } }, /"tokenKey" is not known in issuers.a/],
      [{ a: { arcProfile: "yun" } }, /^issuers.a.arcProfile: .* use yun-00, ietf-01, ietf-01-fs02$/],
      [{ a: { arcLimits: { max: 0 } } }, /^issuers.a.arcLimits.max/],
      [{ a: { headerPrefix: "X Token" } }, /^issuers.a.headerPrefix/],
      [{ a: { requestUrl: "https://a.example/{?isuer}" } }, /^issuers.a.requestUrl: .*must name issuer/],
      [{ a: { tokenKeys: [] } }, /at least one key/],
      [{ a: { tokenKeys: ["a key?"] } }, /^issuers.a.tokenKeys\[0\] must be bytes/],
      [{ a: { requestUrl: "http://a.example" } }, /^issuers.a.requestUrl: .*https/],
      [
        { a: { headers: { secret: "a\nb" } } },
        /^issuers.a.headers must be valid HTTP header names and values$/,
      ],
    ]) {
      await fails(createTokenClient({ issuers }), "invalidArgument", message);
    }
    await fails(
      (await newClient()).authorize(header(), { origin: NAME }),
      "invalidArgument",
      /^origin: not an absolute/,
    );
  });
});

describe("client.fetch", () => {
  test("repeats the request with a token, and attests to the issuer alone", async () => {
    const { fetch } = await newClient({ headers: async () => ({ "x-attestation": "me" }) });
    const response = await fetch(origin, { method: "PUT", body: "hello", headers: { "x-app": "1" } });
    assert.equal(response.status, 200);
    assert.deepEqual(trail(), ["PUT origin", "GET issuer", "POST issuer", "PUT origin"]);
    assert.deepEqual(
      sandbox.seen.map(({ headers }) => headers["x-attestation"]),
      [undefined, undefined, "me", undefined],
    );
    const { body, headers } = sandbox.seen[3];
    assert.deepEqual([`${Buffer.from(body)}`, headers["x-app"]], ["hello", "1"]);
  });

  test("returns untouched what is not a challenge for us, and tells `onWarning` why", async (t) => {
    for (const [response, reason] of [
      [new Response("no", { headers: { "www-authenticate": header() } }), /^$/],
      [new Response("no", { status: 401 }), /Access-Control-Expose-Headers/],
      [challenging('Basic realm="x"'), /no PrivateToken challenge/],
      [challenging(header({ issuer: "other" })), /not listed/],
      [challenging(header({ origins: "other.example" })), /came from/],
    ]) {
      const [fetch, warn] = [t.mock.fn(() => response), t.mock.fn()];
      assert.equal(await (await newClient({}, fetch, warn)).fetch(origin), response);
      assert.deepEqual([await response.text(), fetch.mock.callCount()], ["no", 1]);
      const [warning, about = response] = warn.mock.calls[0]?.arguments ?? [];
      assert.match(warning?.message ?? "", reason);
      assert.equal(about, response);
    }
  });

  test("answers once, however often it is challenged", async (t) => {
    const stubborn = t.mock.fn(() => challenging(header()));
    const response = await (await newClient({}, replacing("/origin/", stubborn))).fetch(origin);
    assert.deepEqual([response.status, await response.text(), stubborn.mock.callCount()], [401, "no", 2]);
  });

  test("after a redirect, judges the origin that challenged, and answers it alone", async (t) => {
    const seen = [];
    const note = (name, request) =>
      seen.push(`${name} ${request.headers.get("authorization")?.split(" ")[0]}`);
    let named;
    const target = await serveDuring(t, () => (request) => {
      note("target", request);
      return request.headers.has("authorization")
        ? new Response()
        : challenging(header({ origins: new URL(named).host }));
    });
    const front = await serveDuring(
      t,
      () => (request) => note("front", request) && Response.redirect(target, 307),
    );
    const client = await newClient({}, replacing("127.0.0.1", fetch));
    const attempt = async (name, init) => {
      [named, seen.length] = [name, 0];
      return [
        (await client.fetch(front, { headers: { authorization: "Bearer x" }, ...init })).status,
        ...seen,
      ];
    };

    const first = ["front Bearer", "target undefined"];
    assert.deepEqual(await attempt(target), [200, ...first, "target PrivateToken"]);
    assert.deepEqual(await attempt(front), [401, ...first]);
    assert.deepEqual(await attempt(target, { method: "POST" }), [401, ...first]);
  });
});
