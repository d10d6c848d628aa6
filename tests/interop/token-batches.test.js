// Batches and the further token types, issued and accepted by @cloudflare/privacypass-ts and voprf-ts.
import assert from "node:assert/strict";
import { generatePrime } from "node:crypto";
import { test } from "node:test";
import { promisify } from "node:util";
import * as privacypass from "@cloudflare/privacypass-ts";
import { EvaluationRequest, generateKeyPair, Oprf, VOPRFServer } from "@cloudflare/voprf-ts";
import { CryptoNoble } from "@cloudflare/voprf-ts/crypto-noble";
import { opaque, serveDuring, withCors } from "../support/helpers.js";
import { inEachRuntime } from "../support/runtimes.js";
import { base64url, challengeHeader, tokenOf } from "../support/tokens.js";

const { AuthorizationHeader, genericBatched, privateVerif, publicVerif, TOKEN_TYPES } = privacypass;
const { PSS } = publicVerif.BlindRSAMode;
const NAME = "issuer.example";
const RSA = { modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1) };

function generic(type, tokenKey, single) {
  const issuer = new genericBatched.Issuer(single);
  return {
    type: type.value,
    tokenKey,
    issuer: { batch: { form: "generic", size: 3 } },
    mediaType: "application/private-token-generic-batch-request",
    issue: async (body) =>
      (await issuer.issue(genericBatched.BatchedTokenRequest.deserialize(body))).serialize(),
    accepts: (value) => issuer.verify(AuthorizationHeader.parse(type, value)[0].token),
  };
}

async function genericType1() {
  const { privateKey, publicKey } = await privateVerif.keyGen();
  return generic(TOKEN_TYPES.VOPRF, publicKey, new privateVerif.Issuer(NAME, privateKey, publicKey));
}

async function genericType2() {
  const { privateKey, publicKey } = await publicVerif.Issuer.generateKey(PSS, RSA);
  const issuer = new publicVerif.Issuer(PSS, NAME, privateKey, publicKey);
  return generic(TOKEN_TYPES.BLIND_RSA, await publicVerif.getPublicKeyBytes(publicKey), issuer);
}

/** voprf-ts has no framing. Three elements take from 64 to 255 bytes, so each length here has two. */
const FRAMINGS = {
  single: { read: (body) => body.subarray(3), write: (elements, proof) => Buffer.concat([elements, proof]) },
  amortized: {
    mediaType: "application/private-token-amortized-batch-request",
    read: (body) => body.subarray(5),
    write: (elements, proof) => Buffer.concat([Buffer.of(0x40, elements.length), elements, proof]),
  },
  kagi: {
    // As if the quota had room for two tokens.
    read: (body) => Buffer.from(Buffer.from(body).toString(), "base64url").subarray(5, 5 + 2 * 32),
    write: (elements, proof) => base64url(Buffer.concat([opaque(2, elements), proof])),
  },
};

async function voprf(type, suite, form) {
  const { privateKey, publicKey } = await generateKeyPair(suite, CryptoNoble);
  const [server, group] = [
    new VOPRFServer(suite, privateKey, CryptoNoble),
    Oprf.getGroup(suite, CryptoNoble),
  ];
  const { read, write, mediaType } = FRAMINGS[form];
  return {
    type,
    tokenKey: publicKey,
    issuer: form === "single" ? {} : { batch: { form, size: 3 } },
    mediaType,
    count: form === "kagi" ? 2 : 3,
    async issue(body) {
      const [bytes, size] = [Uint8Array.from(read(body)), publicKey.length];
      const blinded = Array.from({ length: bytes.length / size }, (_, at) =>
        group.desElt(bytes.slice(at * size, (at + 1) * size)),
      );
      const { evaluated, proof } = await server.blindEvaluate(new EvaluationRequest(blinded));
      return write(Buffer.concat(evaluated.map((element) => element.serialize(true))), proof.serialize());
    },
    accepts: (value) =>
      server.verifyFinalize(
        Uint8Array.from(tokenOf(value).subarray(0, 98)),
        Uint8Array.from(tokenOf(value).subarray(98)),
      ),
  };
}

async function publicMetadata() {
  const safePrime = () => promisify(generatePrime)(1024, { safe: true, bigint: true });
  const primes = await Promise.all([safePrime(), safePrime()]);
  const { privateKey, publicKey } = await publicVerif.IssuerWithMetadata.generateKey(PSS, RSA, () =>
    primes.pop(),
  );
  const issuer = new publicVerif.IssuerWithMetadata(PSS, NAME, privateKey, publicKey);
  return {
    type: 0xda7a,
    tokenKey: await publicVerif.getPublicKeyBytes(publicKey),
    issuer: {
      extensions: [
        { type: 7, data: "ff" },
        { type: 1, data: "010203" },
      ],
    },
    count: 1,
    issue: async (body) =>
      (await issuer.issue(publicVerif.ExtendedTokenRequest.deserialize(body))).serialize(),
    accepts(value) {
      const [{ token, extensions }] = AuthorizationHeader.parse(TOKEN_TYPES.PARTIALLY_BLIND_RSA, value);
      assert.equal(Buffer.from(extensions.serialize()).toString("hex"), "000c0001000301020300070001ff");
      return new publicVerif.OriginWithMetadata(PSS, extensions).verify(token, publicKey);
    },
  };
}

const { P384_SHA384, RISTRETTO255_SHA512 } = Oprf.Suite;
const PEERS = {
  "a generic batch of type 1": await genericType1(),
  "a generic batch of type 2": await genericType2(),
  "an amortized batch of type 1": await voprf(1, P384_SHA384, "amortized"),
  "an amortized batch of type 5": await voprf(5, RISTRETTO255_SHA512, "amortized"),
  "single tokens of type 5": await voprf(5, RISTRETTO255_SHA512, "single"),
  "a shortened batch in Kagi's form": await voprf(0xf91a, RISTRETTO255_SHA512, "kagi"),
  "a token with public metadata": await publicMetadata(),
};

inEachRuntime("privacypass-ts and voprf-ts", (run) => {
  for (const [title, peer] of Object.entries(PEERS)) {
    const { type, tokenKey, issuer, count = 3, mediaType = "application/private-token-request" } = peer;
    test(`issue and accept ${title}`, async (t) => {
      const mediaTypes = [];
      const requestUrl = await serveDuring(t, () =>
        withCors(async (request) => {
          mediaTypes.push(request.headers.get("content-type"));
          return new Response(await peer.issue(new Uint8Array(await request.arrayBuffer())));
        }),
      );
      const values = await run(
        async (name, issuer, header, count) => {
          for (const extension of issuer.extensions ?? []) extension.data = kit.unhex(extension.data);
          const client = await kit.createTokenClient({
            issuers: { [name]: issuer },
            store: kit.memoryStore(),
          });
          const origin = "https://origin.example";
          const length = await client.prefetch(header, { origin, count });
          return Promise.all(Array.from({ length }, () => client.authorize(header, { origin })));
        },
        NAME,
        { ...structuredClone(issuer), requestUrl, tokenKeys: [base64url(tokenKey)] },
        challengeHeader({ type, issuer: NAME }),
        count,
      );
      assert.deepEqual(mediaTypes, Array(issuer.batch ? 1 : count).fill(mediaType));
      assert.equal(new Set(values).size, count);
      for (const value of values) assert.equal(await peer.accepts(value), true);
    });
  }
});
