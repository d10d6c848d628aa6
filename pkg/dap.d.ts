import type { Bytes } from "./bytes.js";
import type { EncodedTaskConfig, MeasurementOf, Task, TaskConfig, TaskOptions, TaskParameters, Vdaf } from "./dap/types.js";
import { type WasmSource } from "./host/loader.js";
export type { Bytes } from "./bytes.js";
export type * from "./dap/types.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type { Host } from "./host/http.js";
/** Optional: load the wasm now, or from somewhere other than beside this script. */
export declare const init: (source?: WasmSource) => Promise<void>;
/** A task that was set up out of band. `id` is base64url or 32 bytes. Makes no request. */
export declare function createTask<V extends Vdaf>(task: (TaskParameters<V> | TaskConfig<V>) & TaskOptions & {
    id: string | Bytes;
}): Promise<Task<MeasurementOf<V>>>;
/** The bytes, the `dap-taskprov` header and the task ID that advertise a task. */
export declare function encodeTaskConfig(config: TaskConfig): Promise<EncodedTaskConfig>;
