import type { Init } from "./host/types.js";
import type { Challenge, TokenClient, TokenClientOptions, TokenRequest } from "./tokens/types.js";
export type { Bytes } from "./bytes.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type { Host } from "./host/types.js";
export { indexedDbStore } from "./store/indexed-db.js";
export { memoryStore } from "./store/memory.js";
export type { Store } from "./store/types.js";
export type * from "./tokens/types.js";
/** Optional: load the wasm now, or from somewhere other than beside this script. */
export declare const init: Init<"ciphers">;
/** The PrivateToken challenges of supported types, in order. Keys are judged only when used. */
export declare function parseChallenges(wwwAuthenticate: string): Promise<Challenge[]>;
/** Only the issuers listed here, by issuer name, are ever contacted. */
export declare function createTokenClient(options: TokenClientOptions): Promise<TokenClient>;
/** Type 1 or 2 over a transport of your own. Checking the challenge's origin and key is up to you. */
export declare function createTokenRequest(challenge: Challenge): Promise<TokenRequest>;
