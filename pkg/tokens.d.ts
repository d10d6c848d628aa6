import type { Host } from "./host/http.js";
import { type WasmSource } from "./host/loader.js";
import type { Challenge, Issuer, TokenClient, TokenRequest } from "./tokens/types.js";
export type { Bytes } from "./bytes.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type { Host } from "./host/http.js";
export type * from "./tokens/types.js";
/** Optional: load the wasm now, or from somewhere other than beside this script. */
export declare const init: (source?: WasmSource) => Promise<void>;
/** The PrivateToken challenges of supported types, in order. Keys are judged only when used. */
export declare function parseChallenges(wwwAuthenticate: string): Promise<Challenge[]>;
/** Only the issuers listed here, by issuer name, are ever contacted. */
export declare function createTokenClient(options: Host & {
    issuers: Record<string, Issuer>;
}): Promise<TokenClient>;
/** An issuance over a transport of your own. Checking the challenge's origin and key is up to you. */
export declare function createTokenRequest(challenge: Challenge): Promise<TokenRequest>;
