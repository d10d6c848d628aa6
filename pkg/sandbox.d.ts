import type { WasmSource } from "./host/types.js";
import type { Sandbox } from "./sandbox/types.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type * from "./sandbox/types.js";
/** Optional: load the wasm now, or from somewhere other than beside this script. */
export declare const init: (source?: WasmSource) => Promise<void>;
/**
 * A test double for every server that veilkit talks to, with real cryptography and state in memory.
 * It holds all parties' secrets in one place, so it protects nobody.
 *
 * `url` is the origin in the URLs that it hands out: where you serve it, if you do.
 */
export declare function createSandbox(options?: {
    url?: string | URL;
}): Promise<Sandbox>;
