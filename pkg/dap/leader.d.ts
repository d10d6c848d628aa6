import { type VeilkitError } from "../error.js";
import type { Transport } from "../host/http.js";
import type * as wasm from "../wasm/dap.js";
import type { Keys } from "./keys.js";
import type { Report } from "./types.js";
/** Why the Leader did not take a report. `upload.rs` explains the members. */
export interface Refusal {
    error: VeilkitError;
    staleKey?: boolean;
    remedy?: "later" | "alone" | "reseal";
}
/** Uploads a task's reports. A call rejects when the Leader gave no verdict on them. */
export declare class Leader {
    #private;
    constructor(task: wasm.Task, transport: Transport, keys: Keys, headers: Headers);
    /** One request. Gives nothing for a report that the Leader has. */
    upload(reports: Report[], signal: AbortSignal | undefined, forgetKeys?: () => Promise<void>): Promise<(Refusal | undefined)[]>;
    /** As few requests as the draft allows. Gives each report with its verdict as soon as that is known. */
    uploadAll<T extends Report>(reports: Iterable<T> | AsyncIterable<T>, signal: AbortSignal | undefined): AsyncGenerator<[T, Refusal | undefined]>;
}
