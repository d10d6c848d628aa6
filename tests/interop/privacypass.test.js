// Tokens from the built package, issued and redeemed by @cloudflare/privacypass-ts over real HTTP.
import assert from "node:assert/strict";
import { createHash, randomBytes } from "node:crypto";
import { describe, test } from "node:test";
import {
  AuthorizationHeader,
  privateVerif,
  publicVerif,
  TOKEN_TYPES,
  Token,
  WWWAuthenticateHeader,
} from "@cloudflare/privacypass-ts";
import { serveDuring, withCors } from "../support/helpers.js";
import { inEachRuntime } from "../support/runtimes.js";

const NAME = "issuer.example";

async function type1() {
  const { keyGen, Issuer, Origin, TokenRequest } = privateVerif;
  const { privateKey, publicKey } = await keyGen();
  const issuer = new Issuer(NAME, privateKey, publicKey);
  return {
    type: TOKEN_TYPES.VOPRF,
    tokenKey: publicKey,
    verifyKey: privateKey,
    newOrigin: (host) => new Origin([host]),
    issue: async (request) => (await issuer.issue(TokenRequest.deserialize(request))).serialize(),
  };
}

async function type2() {
  const { BlindRSAMode, getPublicKeyBytes, Issuer, Origin, TokenRequest } = publicVerif;
  const algorithm = { modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1) };
  const { privateKey, publicKey } = await Issuer.generateKey(BlindRSAMode.PSS, algorithm);
  const [issuer, type] = [new Issuer(BlindRSAMode.PSS, NAME, privateKey, publicKey), TOKEN_TYPES.BLIND_RSA];
  return {
    type,
    tokenKey: await getPublicKeyBytes(publicKey),
    verifyKey: publicKey,
    newOrigin: (host) => new Origin(BlindRSAMode.PSS, [host]),
    issue: async (request) => (await issuer.issue(TokenRequest.deserialize(type, request))).serialize(),
  };
}

const PEERS = [await type1(), await type2()];

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Their origin checks the signature alone, so the digest, the key ID and replays are checked here. */
function originAt({ newOrigin, tokenKey, verifyKey }, host) {
  const origin = newOrigin(host);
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
        (await origin.verify(token, verifyKey)) &&
        hex(tokenKeyId) === digest(tokenKey) &&
        open.delete(hex(challengeDigest))
      );
    },
  };
}

async function serveIssuer({ type, tokenKey, issue }, t) {
  const keys = [{ "token-type": type.value, "token-key": Buffer.from(tokenKey).toString("base64url") }];
  const handle = async (request) => {
    if (request.method === "GET") return Response.json({ "issuer-request-uri": "sign", "token-keys": keys });
    assert.equal(new URL(request.url).pathname, "/pp/sign");
    assert.equal(request.headers.get("content-type"), "application/private-token-request");
    return new Response(await issue(new Uint8Array(await request.arrayBuffer())));
  };
  return { [NAME]: { directory: `${await serveDuring(t, () => withCors(handle))}/pp/directory` } };
}

inEachRuntime("@cloudflare/privacypass-ts", (run) => {
  for (const peer of PEERS) describe(`type ${peer.type.value}`, () => declare(run, peer));
});

function declare(run, peer) {
  const tokenIn = (authorization) => AuthorizationHeader.parse(peer.type, authorization)[0].token;

  test("issues and accepts the tokens of `fetch`, which sends the body again", async (t) => {
    const url = await serveDuring(t, (url) => {
      const origin = originAt(peer, new URL(url).host);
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
      await serveIssuer(peer, t),
    );
    assert.deepEqual(answers, ["one", "two", "three"]);
  });

  test("accepts what `authorize` answers to an unquoted header, once", async (t) => {
    const origin = originAt(peer, "origin.example");
    const authorization = await run(
      async (header, issuers) =>
        (await kit.createTokenClient({ issuers })).authorize(header, {
          origin: "https://origin.example/page",
        }),
      origin.challenge(false),
      await serveIssuer(peer, t),
    );
    assert.equal(await origin.accepts(tokenIn(authorization)), true);
    assert.equal(await origin.accepts(tokenIn(authorization)), false);
  });

  test("issues and accepts the token of `createTokenRequest`", async () => {
    const origin = originAt(peer, "origin.example");
    const body = await run(async (header) => {
      kit.request = await kit.createTokenRequest((await kit.parseChallenges(header))[0]);
      return [...kit.request.body];
    }, origin.challenge(true));
    const response = hex(await peer.issue(Uint8Array.from(body)));
    const token = await run(
      async (response) => [...(await kit.request.finalize(kit.unhex(response)))],
      response,
    );
    assert.equal(await origin.accepts(Token.deserialize(peer.type, Uint8Array.from(token))), true);
  });
}
