import { type Records } from "../host/records.js";
import * as wasm from "../wasm/dap.js";
import type { Leader } from "./leader.js";
import type { Flushed, Report } from "./types.js";
/** A task's sealed reports, each in a numbered slot of the store. */
export declare class Queue {
    #private;
    constructor(task: wasm.Task, leader: Leader, records: Records);
    /** Takes a report that is still being sealed, so that reports keep the order of their calls. */
    add(sealing: Promise<Report>, signal: AbortSignal | undefined): Promise<{
        id: string;
    }>;
    flush(signal: AbortSignal | undefined): Promise<Flushed>;
}
