// Blind RSA is raw RSA to its issuer, which Node does far faster than the sandbox.
import { constants, generateKeyPairSync, privateDecrypt, verify } from "node:crypto";
import { genericBatched, MediaType, publicVerif, util } from "@cloudflare/privacypass-ts";

export interface RsaIssuer {
  tokenKey: Uint8Array;
  /** Answers a request for one token of type 2, or for a generic batch. */
  issue(mediaType: string | null, body: Uint8Array): Response;
  hasSigned(token: Uint8Array): boolean;
}

/** The token's type and a byte of its key's ID. */
const REQUEST_HEAD = 3;
const SIGNATURE_BYTES = 256;
const PSS = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 48 };

export function createRsaIssuer(): RsaIssuer {
  const { publicKey, privateKey: key } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const sign = (blinded: Uint8Array): Uint8Array =>
    new Uint8Array(privateDecrypt({ key, padding: constants.RSA_NO_PADDING }, blinded));

  function signBatch(body: Uint8Array): Uint8Array {
    const { BatchedTokenRequest, OptionalTokenResponse, GenericBatchTokenResponse } = genericBatched;
    const answers = BatchedTokenRequest.deserialize(body).tokenRequests.map(
      ({ blindMsg }) => new OptionalTokenResponse(2, new publicVerif.TokenResponse(sign(blindMsg))),
    );
    return new GenericBatchTokenResponse(answers).serialize();
  }

  return {
    tokenKey: util.convertEncToRSASSAPSS(new Uint8Array(publicKey.export({ type: "spki", format: "der" }))),
    issue: (mediaType, body) =>
      mediaType === MediaType.ARBITRARY_BATCHED_TOKEN_REQUEST
        ? answer(MediaType.ARBITRARY_BATCHED_TOKEN_RESPONSE, signBatch(body))
        : answer(MediaType.PRIVATE_TOKEN_RESPONSE, sign(body.subarray(REQUEST_HEAD))),
    hasSigned: (token) =>
      verify(
        "sha384",
        token.subarray(0, -SIGNATURE_BYTES),
        { key: publicKey, ...PSS },
        token.subarray(-SIGNATURE_BYTES),
      ),
  };
}

function answer(mediaType: string, body: Uint8Array): Response {
  return new Response(body.slice(), { headers: { "content-type": mediaType } });
}
