import { guard } from "./traps.js";
import type { Init, WasmSource } from "./types.js";
type Load = (source?: WasmSource) => Promise<void>;
type Instantiate = (options: {
    module_or_path: WebAssembly.Module;
    guard: typeof guard;
}) => Promise<unknown>;
/** Makes a function that loads one wasm file once. After a failure it tries again. */
export declare function loader(instantiate: Instantiate, besideScript: () => URL): Load;
export declare function withParts<Part extends string>(load: Load, loads: Record<Part, Load>): Init<Part>;
export {};
