import { call } from "./error.js";
import { loadCiphers } from "./host/ciphers.js";
import { loader, withParts } from "./host/loader.js";
import { openEarly } from "./host/records.js";
import type { Init } from "./host/types.js";
import { loadBatches, requestOfAnyType, stepsOfAnyType } from "./tokens/any-type.js";
import { openClient } from "./tokens/client.js";
import type { Challenge, TokenClient, TokenClientOptions, TokenRequest } from "./tokens/types.js";
import instantiate, * as wasm from "./wasm/tokens.js";
import tokensFile from "./wasm/tokens.wasm";

export type { Bytes } from "./bytes.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type { Host } from "./host/types.js";
export { indexedDbStore } from "./store/indexed-db.js";
export { memoryStore } from "./store/memory.js";
export type { Store } from "./store/types.js";
export type * from "./tokens/types.js";

const load = loader(instantiate, tokensFile);

/** Optional: load the wasm now, or from somewhere other than beside this script. */
export const init: Init<"batches" | "ciphers"> = withParts(load, {
  batches: loadBatches,
  ciphers: loadCiphers,
});

/**
 * The PrivateToken challenges of supported types, in order. Keys are judged only when used.
 *
 * @example
 * ```js
 * import { parseChallenges } from "veilkit/tokens";
 *
 * const response = await fetch("https://origin.example/");
 * const challenges = await parseChallenges(response.headers.get("www-authenticate") ?? "");
 * console.log(challenges.map(({ issuerName }) => issuerName));
 * ```
 */
export async function parseChallenges(wwwAuthenticate: string): Promise<Challenge[]> {
  await load();
  return call(() => wasm.parseChallenges(wwwAuthenticate));
}

/**
 * Makes a client that answers servers' requests for tokens. Only the issuers that you list are ever
 * contacted.
 *
 * @example
 * ```js
 * import { createTokenClient } from "veilkit/tokens";
 *
 * const client = await createTokenClient({ issuers: { "issuer.example": {} } });
 * const response = await client.fetch("https://origin.example/article");
 * ```
 */
export async function createTokenClient(options: TokenClientOptions): Promise<TokenClient> {
  openEarly(options?.store);
  await load();
  return openClient(options, (wallet) => stepsOfAnyType(wallet, options.fetch));
}

/**
 * Obtains one token over a transport of your own. Checking the challenge's origin and key is up to
 * you. Rate-limited tokens and ARC need `createTokenClient`.
 *
 * @example
 * ```js
 * import { createTokenRequest, parseChallenges } from "veilkit/tokens";
 *
 * const refusal = await fetch("https://origin.example/");
 * for (const challenge of await parseChallenges(refusal.headers.get("www-authenticate") ?? "")) {
 *   const { body, finalize } = await createTokenRequest(challenge);
 *   const headers = { "content-type": "application/private-token-request" };
 *   const answer = await fetch("https://issuer.example/token-request", { method: "POST", headers, body });
 *   console.log(await finalize(await answer.arrayBuffer()));
 * }
 * ```
 */
export async function createTokenRequest(challenge: Challenge): Promise<TokenRequest> {
  await load();
  return requestOfAnyType(challenge);
}
