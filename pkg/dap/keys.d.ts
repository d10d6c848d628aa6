import type { Transport } from "../host/http.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/dap.js";
/** The keys of a task's two aggregators: pinned, or from memory, the store or the network. */
export declare class Keys {
    #private;
    constructor(task: wasm.Task, transport: Transport, records: Records);
    get arePinned(): boolean;
    /** The Leader's key and the Helper's. If one cannot be had, the request for the other ends. */
    get(signal: AbortSignal | undefined): Promise<[wasm.Key, wasm.Key]>;
    /**
     * Gives a function that forgets the present keys, and does nothing if they are gone by then: many
     * refusals for one old key cause one new request. It forgets both, since the Leader's word is the
     * only sign that the Helper may have changed keys too.
     */
    forgetter(): () => Promise<void>;
}
