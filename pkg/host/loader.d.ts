import type { Bytes } from "../bytes.js";
/** Where an entry point's wasm can come from. */
export type WasmSource = string | URL | Response | Bytes | WebAssembly.Module;
type Instantiate = (options: {
    module_or_path: WebAssembly.Module;
}) => Promise<unknown>;
/** Makes an entry point's `init`, which loads the wasm once. After a failure it tries again. */
export declare function loader(instantiate: Instantiate, besideScript: () => URL): (source?: WasmSource) => Promise<void>;
export {};
