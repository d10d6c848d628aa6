import type { Coroutine } from "../wasm/dap.js";
import type { Report } from "./types.js";
export declare const loadVdafs: (source?: import("../host/types.js").WasmSource) => Promise<void>;
export declare function sealReport(start: () => Coroutine): Promise<Report>;
