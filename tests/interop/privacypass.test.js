// Tokens from the built package, issued and redeemed by @cloudflare/privacypass-ts over real HTTP.
import assert from "node:assert/strict";
import { createHash, randomBytes } from "node:crypto";
import { test } from "node:test";
import {
  AuthorizationHeader,
  publicVerif,
  TOKEN_TYPES,
  Token,
  WWWAuthenticateHeader,
} from "@cloudflare/privacypass-ts";
import { serveDuring, withCors } from "../support/helpers.js";
import { inEachRuntime } from "../support/runtimes.js";

const { BlindRSAMode, getPublicKeyBytes, Issuer, Origin, TokenRequest } = publicVerif;
const NAME = "issuer.example";
const algorithm = { modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1) };
const { privateKey, publicKey } = await Issuer.generateKey(BlindRSAMode.PSS, algorithm);
const issuer = new Issuer(BlindRSAMode.PSS, NAME, privateKey, publicKey);
const tokenKey = await getPublicKeyBytes(publicKey);

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
const issue = async (request) =>
  (await issuer.issue(TokenRequest.deserialize(TOKEN_TYPES.BLIND_RSA, request))).serialize();

/** Their origin checks the signature alone, so the digest, the key ID and replays are checked here. */
function originAt(host) {
  const origin = new Origin(BlindRSAMode.PSS, [host]);
  const open = new Set();
  return {
    challenge(quoted) {
      const challenge = origin.createTokenChallenge(NAME, Uint8Array.from(randomBytes(32)));
      open.add(digest(challenge.serialize()));
      return new WWWAuthenticateHeader(challenge, tokenKey, 60).toString(quoted);
    },
    async accepts(token) {
      const { tokenKeyId, challengeDigest } = token.authInput;
      return (
        (await origin.verify(token, publicKey)) &&
        hex(tokenKeyId) === digest(tokenKey) &&
        open.delete(hex(challengeDigest))
      );
    },
  };
}

const tokenIn = (authorization) => AuthorizationHeader.parse(TOKEN_TYPES.BLIND_RSA, authorization)[0].token;

async function serveIssuer(t) {
  const keys = [{ "token-type": 2, "token-key": Buffer.from(tokenKey).toString("base64url") }];
  const handle = async (request) => {
    if (request.method === "GET") return Response.json({ "issuer-request-uri": "sign", "token-keys": keys });
    assert.equal(new URL(request.url).pathname, "/pp/sign");
    assert.equal(request.headers.get("content-type"), "application/private-token-request");
    return new Response(await issue(new Uint8Array(await request.arrayBuffer())));
  };
  return { [NAME]: { directory: `${await serveDuring(t, () => withCors(handle))}/pp/directory` } };
}

inEachRuntime("@cloudflare/privacypass-ts", (run) => {
  test("issues and accepts the tokens of `fetch`, which sends the body again", async (t) => {
    const url = await serveDuring(t, (url) => {
      const origin = originAt(new URL(url).host);
      return withCors(async (request) => {
        const authorization = request.headers.get("authorization");
        if (authorization && (await origin.accepts(tokenIn(authorization))))
          return new Response(await request.text());
        return new Response(null, { status: 401, headers: { "www-authenticate": origin.challenge(true) } });
      });
    });
    const answers = await run(
      async (url, issuers) => {
        const client = await kit.createTokenClient({ issuers });
        const post = async (body) => (await client.fetch(url, { method: "POST", body })).text();
        return Promise.all(["one", "two", "three"].map(post));
      },
      url,
      await serveIssuer(t),
    );
    assert.deepEqual(answers, ["one", "two", "three"]);
  });

  test("accepts what `authorize` answers to an unquoted header, once", async (t) => {
    const origin = originAt("origin.example");
    const authorization = await run(
      async (header, issuers) =>
        (await kit.createTokenClient({ issuers })).authorize(header, {
          origin: "https://origin.example/page",
        }),
      origin.challenge(false),
      await serveIssuer(t),
    );
    assert.equal(await origin.accepts(tokenIn(authorization)), true);
    assert.equal(await origin.accepts(tokenIn(authorization)), false);
  });

  test("issues and accepts the token of `createTokenRequest`", async () => {
    const origin = originAt("origin.example");
    const body = await run(async (header) => {
      kit.request = await kit.createTokenRequest((await kit.parseChallenges(header))[0]);
      return [...kit.request.body];
    }, origin.challenge(true));
    const response = hex(await issue(Uint8Array.from(body)));
    const token = await run(
      async (response) => [...(await kit.request.finalize(kit.unhex(response)))],
      response,
    );
    assert.equal(
      await origin.accepts(Token.deserialize(TOKEN_TYPES.BLIND_RSA, Uint8Array.from(token))),
      true,
    );
  });
});
