import type { Bytes } from "./bytes.js";
import type { DecodedTaskConfig, EncodedTaskConfig, JoinOptions, Task, TaskConfig, TaskOptions, TaskSetup } from "./dap/types.js";
import type { Draft, MeasurementOf, Vdaf } from "./dap/vdafs.js";
import type { Init } from "./host/types.js";
export type { Bytes } from "./bytes.js";
export type * from "./dap/types.js";
export type * from "./dap/vdafs.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type { Host } from "./host/types.js";
export { indexedDbStore } from "./store/indexed-db.js";
export { memoryStore } from "./store/memory.js";
export type { Store } from "./store/types.js";
/** Optional: load the wasm now, or from somewhere other than beside this script. */
export declare const init: Init<"ciphers" | "vdafs">;
/** A task that was set up out of band. `id` is base64url or 32 bytes. Makes no request. */
export declare function createTask<D extends Draft, V extends Vdaf<D>>(task: TaskSetup<D, V> & TaskOptions & {
    id: string | Bytes;
}): Promise<Task<MeasurementOf<V>>>;
/**
 * Opts in to a task that an Author advertised, as a `dap-taskprov` header or its bytes. Otherwise
 * rejects with "policy" or "unsupported", and the reason. Makes no request.
 */
export declare function joinTask(config: string | Bytes, options: JoinOptions): Promise<Task>;
/** The bytes, the `dap-taskprov` header and the task ID that advertise a task. */
export declare function encodeTaskConfig<D extends Draft>(config: TaskConfig<D>): Promise<EncodedTaskConfig>;
/** What a `dap-taskprov` header or its bytes say. It judges nothing: `joinTask` does. */
export declare function decodeTaskConfig<D extends Draft>(config: string | Bytes, options: {
    draft: D;
}): Promise<DecodedTaskConfig<D>>;
