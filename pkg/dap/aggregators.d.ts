import { type VeilkitError } from "../error.js";
import * as wasm from "../wasm/dap.js";
import type { TaskOptions } from "./types.js";
/** The Leader refused a report because it no longer has the key. */
export interface StaleKey {
    error: VeilkitError;
    /** A new report would have new keys, and could not be counted beside the old one. */
    mayReseal: boolean;
}
/** A task's traffic with its two aggregators. */
export declare class Aggregators {
    #private;
    constructor(task: wasm.Task, options: TaskOptions);
    /** The Leader's key and the Helper's. */
    keys(signal: AbortSignal | undefined): Promise<[wasm.Key, wasm.Key]>;
    /** Resolves to nothing if the Leader took the report. */
    upload(report: unknown, signal: AbortSignal | undefined): Promise<StaleKey | undefined>;
}
