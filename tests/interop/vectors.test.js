// Published vectors and production receipts, through the built package.
import assert from "node:assert/strict";
import { test } from "node:test";
import { inEachRuntime } from "../support/runtimes.js";
import { needsVectors, vectorJson } from "../support/vectors.js";

const padded = (hex) => Buffer.from(hex, "hex").toString("base64").replaceAll("+", "-").replaceAll("/", "_");

/** Runs in the runtime: gives the credential's request, and the tags of all its tokens. */
async function answerWithCredential(vector, limit) {
  const base64url = (hex) =>
    btoa(String.fromCharCode(...kit.unhex(hex)))
      .replaceAll("+", "-")
      .replaceAll("/", "_");
  const header = `PrivateToken challenge="${base64url(vector.token_challenge)}", rate-limit=${limit}`;
  const [{ issuerName, originInfo }] = await kit.parseChallenges(header);
  const made = { tags: [] };
  const issuer = {
    requestUrl: "https://issuer.invalid/",
    tokenKeys: [kit.unhex(vector.public_key)],
    arcProfile: vector.profile,
  };
  const fetch = async (_, { body }) => {
    made.request = kit.hex(body);
    return new Response(kit.unhex(vector.credential_response));
  };
  const client = await kit.createTokenClient({
    issuers: { [issuerName]: issuer },
    fetch,
    store: kit.memoryStore(),
  });
  const authorize = () => client.authorize(header, { origin: `https://${originInfo[0] ?? "any.invalid"}` });
  const { secrets, masks } = vector.request_random;
  while (made.tags.length < limit) {
    const authorization = await kit.withRandom(
      made.request ? "" : [...secrets, ...masks].join(""),
      authorize,
    );
    const token = atob(authorization.split('"')[1].replaceAll("-", "+").replaceAll("_", "/"));
    made.tags.push(kit.hex(Array.from(token.slice(169, 202), (char) => char.charCodeAt(0))));
  }
  return made;
}

/** Runs in the runtime: gives the request that a prefetch makes, and the tokens that it stores. */
async function prefetchOnce({ header, key, random, response, count, batch, extension }) {
  const [{ issuerName, originInfo }] = await kit.parseChallenges(header);
  const made = { tokens: [] };
  const fetch = async (_, { body }) => {
    made.request = kit.hex(body);
    return new Response(kit.unhex(response));
  };
  const extensions = extension && [{ type: extension.type, data: kit.unhex(extension.data) }];
  const [directory, requestUrl] = ["https://issuer.invalid/unused", "https://issuer.invalid/"];
  const issuer = { directory, requestUrl, tokenKeys: [kit.unhex(key)], batch, extensions };
  const client = await kit.createTokenClient({
    issuers: { [issuerName]: issuer },
    fetch,
    store: kit.memoryStore(),
  });
  const origin = `https://${originInfo[0] ?? "any.invalid"}`;
  // A prefetch first draws 16 bytes to mark its record with.
  await kit.withRandom("00".repeat(16) + random, () => client.prefetch(header, { origin, count }));
  while (made.tokens.length < count) made.tokens.push(await client.authorize(header, { origin }));
  return made;
}

inEachRuntime("outside vectors", (run) => {
  test("RFC 9577: headers give their challenges, and no grease", needsVectors, async () => {
    const cases = ["rfc9577-header", "header-unquoted-padding"].flatMap((name) =>
      vectorJson(`tokens/${name}.json`),
    );
    assert.equal(cases.length, 4);
    for (const vector of cases) {
      const parsed = await run(async (header) => {
        const challenges = await kit.parseChallenges(header);
        return challenges.map((one) => ({
          ...one,
          bytes: kit.hex(one.bytes),
          tokenKey: kit.hex(one.tokenKey),
        }));
      }, vector["WWW-Authenticate"]);
      const expected = [0, 1]
        .filter((i) => [1, 2].includes(Number(vector[`token-type-${i}`])))
        .map((i) => ({
          tokenType: Number(vector[`token-type-${i}`]),
          issuerName: "issuer.example",
          originInfo: ["origin.example"],
          bytes: vector[`token-challenge-${i}`],
          tokenKey: vector[`token-key-${i}`],
          maxAgeSeconds: Number(vector[`max-age-${i}`]),
        }));
      assert.deepEqual(parsed, expected);
    }
  });

  test("RFC 9578: requests and tokens of types 1 and 2", needsVectors, async () => {
    const cases = [1, 2].flatMap((type) => vectorJson(`tokens/rfc9578-type${type}.json`));
    assert.equal(cases.length, 10);
    for (const vector of cases) {
      const made = await run(async ({ token_challenge, pkS, nonce, salt = "", blind, token_response }) => {
        const challenge = { bytes: kit.unhex(token_challenge), tokenKey: kit.unhex(pkS) };
        const request = await kit.withRandom(nonce + salt + blind, () => kit.createTokenRequest(challenge));
        return [request.body, await request.finalize(kit.unhex(token_response))].map(kit.hex);
      }, vector);
      assert.deepEqual(made, [vector.token_request, vector.token]);
    }
  });

  for (const [file, form] of [
    ["batched-amortized-p384-go", "amortized"],
    ["batched-amortized-ristretto255-rs", "amortized"],
    ["f91a-rs", "kagi"],
    ["type5-single-go"],
    ["da7a-issuance"],
  ]) {
    test(`${file}: the request and the tokens of a prefetch`, needsVectors, async () => {
      const onTheWire = (hex) => (form === "kagi" ? Buffer.from(padded(hex)).toString("hex") : hex);
      const cases = vectorJson(`tokens/${file}.json`);
      assert.ok(cases.length > 0);
      for (const { salt = "", extensions, ...vector } of cases) {
        const { nonces = [vector.nonce], blinds = [vector.blind], tokens = [vector.token] } = vector;
        const made = await run(prefetchOnce, {
          header: `PrivateToken challenge="${padded(vector.token_challenge)}"`,
          key: vector.pkS ?? vector.pk_s,
          random: nonces.map((nonce, index) => nonce + salt + blinds[index]).join(""),
          response: onTheWire(vector.token_response),
          count: tokens.length,
          batch: form && { form, size: tokens.length },
          extension: extensions && {
            type: Number(`0x${extensions.slice(4, 8)}`),
            data: extensions.slice(12),
          },
        });
        const rest = extensions ? `, extensions="${padded(extensions)}"` : "";
        assert.deepEqual(made, {
          request: onTheWire(vector.token_request),
          tokens: tokens.map((token) => `PrivateToken token="${padded(token)}"${rest}`),
        });
      }
    });
  }

  test("ARC: the derived vectors' requests, and their tags", needsVectors, async () => {
    for (const vector of vectorJson("arc/derived/privacypass-framing.json")) {
      const { limit, nonce, tag } = vector.tokens.reduce((a, b) => (a.limit < b.limit ? a : b));
      const made = await run(answerWithCredential, vector, limit);
      assert.equal(made.request, vector.credential_request);
      assert.equal(made.tags.includes(tag), true, `${vector.profile}: the tag of nonce ${nonce}`);
    }
  });
});
