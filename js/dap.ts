import type { Bytes } from "./bytes.js";
import { openTask } from "./dap/task.js";
import type {
  EncodedTaskConfig,
  MeasurementOf,
  Task,
  TaskConfig,
  TaskOptions,
  TaskParameters,
  Vdaf,
} from "./dap/types.js";
import { call } from "./error.js";
import { loader, type WasmSource } from "./host/loader.js";
import instantiate, * as wasm from "./wasm/dap.js";

export type { Bytes } from "./bytes.js";
export type * from "./dap/types.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type { Host } from "./host/http.js";

/** Optional: load the wasm now, or from somewhere other than beside this script. */
export const init: (source?: WasmSource) => Promise<void> = loader(
  instantiate,
  () => new URL("./wasm/dap.wasm", import.meta.url),
);

/** A task that was set up out of band. `id` is base64url or 32 bytes. Makes no request. */
export async function createTask<V extends Vdaf>(
  task: (TaskParameters<V> | TaskConfig<V>) & TaskOptions & { id: string | Bytes },
): Promise<Task<MeasurementOf<V>>> {
  await init();
  return openTask(task);
}

/** The bytes, the `dap-taskprov` header and the task ID that advertise a task. */
export async function encodeTaskConfig(config: TaskConfig): Promise<EncodedTaskConfig> {
  await init();
  return call(() => wasm.encodeTaskConfig(config));
}
