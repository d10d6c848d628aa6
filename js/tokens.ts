import { call } from "./error.js";
import { loadCiphers } from "./host/ciphers.js";
import { loader, withParts } from "./host/loader.js";
import type { Init } from "./host/types.js";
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
export const init: Init<"ciphers"> = withParts(load, { ciphers: loadCiphers });

/** The PrivateToken challenges of supported types, in order. Keys are judged only when used. */
export async function parseChallenges(wwwAuthenticate: string): Promise<Challenge[]> {
  await load();
  return call(() => wasm.parseChallenges(wwwAuthenticate));
}

/** Only the issuers listed here, by issuer name, are ever contacted. */
export async function createTokenClient(options: TokenClientOptions): Promise<TokenClient> {
  await load();
  return openClient(options);
}

/** Type 1 or 2 over a transport of your own. Checking the challenge's origin and key is up to you. */
export async function createTokenRequest(challenge: Challenge): Promise<TokenRequest> {
  await load();
  const request = call(() => new wasm.TokenRequest(challenge));
  return { body: request.body, finalize: async (response) => call(() => request.finalize(response)) };
}
