// veilkit/tokens for type 2 alone. The build gives its sources type2.wasm in place of
// tokens.wasm: see scripts/package/scripts.ts.
import { call } from "../error.js";
import { loader, withParts } from "../host/loader.js";
import { openEarly } from "../host/records.js";
import type { Init } from "../host/types.js";
import instantiate, * as wasm from "../wasm/type2.js";
import type2File from "../wasm/type2.wasm";
import type { TokenSteps } from "./answering.js";
import { openClient } from "./client.js";
import { beginOrder } from "./orders.js";
import { plainRequest } from "./own-transport.js";
import type { Challenge, TokenClient, TokenClientOptions, TokenRequest } from "./types.js";
import type { Wallet } from "./wallet.js";

export type { Bytes } from "../bytes.js";
export { type ErrorCode, VeilkitError } from "../error.js";
export type { Host } from "../host/types.js";
export { indexedDbStore } from "../store/indexed-db.js";
export { memoryStore } from "../store/memory.js";
export type { Store } from "../store/types.js";
export type * from "./types.js";

const load = loader(instantiate, type2File);

/** Here every issuance is an order, and the wallet has only tokens. */
const stepsOfType2 = (wallet: Wallet): TokenSteps => ({
  begin: (offer, signal) => beginOrder(() => (offer as unknown as wasm.Offer).placeOrder(), signal),
  fromWallet: (offer, _issue, signal) => wallet.spend(offer, signal),
});

const needless = async (): Promise<void> => {};

/**
 * Optional: load the wasm now, or from somewhere other than beside this script. It takes the
 * further files of `veilkit/tokens` too, and loads none of them.
 */
export const init: Init<"batches" | "ciphers"> = withParts(load, { batches: needless, ciphers: needless });

/**
 * The PrivateToken challenges of type 2, in order. Keys are judged only when used.
 *
 * @example
 * ```js
 * import { parseChallenges } from "veilkit/tokens/type2";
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
 * Makes a client that answers servers' requests for tokens of type 2. Only the issuers that you list
 * are ever contacted.
 *
 * @example
 * ```js
 * import { createTokenClient } from "veilkit/tokens/type2";
 *
 * const client = await createTokenClient({ issuers: { "issuer.example": {} } });
 * const response = await client.fetch("https://origin.example/article");
 * ```
 */
export async function createTokenClient(options: TokenClientOptions): Promise<TokenClient> {
  openEarly(options?.store);
  await load();
  return openClient(options, stepsOfType2);
}

/**
 * Obtains one token over a transport of your own. Checking the challenge's origin and key is up to
 * you.
 *
 * @example
 * ```js
 * import { createTokenRequest, parseChallenges } from "veilkit/tokens/type2";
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
  return plainRequest(challenge);
}
