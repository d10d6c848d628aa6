import type { Bytes } from "../bytes.js";
import type { Store } from "../store/types.js";
/** How veilkit reaches the outside. */
export interface Host {
    /** Called as `fetch(url, init)` or `fetch(request)`. Default: the global one. */
    fetch?: typeof fetch;
    /** Default: IndexedDB where it exists, else a fresh memory store. */
    store?: Store;
    /** For one HTTP request of veilkit's own, or one call to the store. Default 30. */
    timeoutSeconds?: number;
}
/** Where an entry point's wasm can come from. */
export type WasmSource = string | URL | Response | Bytes | WebAssembly.Module;
/** `parts` are further wasm files, which are otherwise loaded from beside the script if they are needed. */
export type Init<Part extends string> = (source?: WasmSource, parts?: {
    [Name in Part]?: WasmSource;
}) => Promise<void>;
