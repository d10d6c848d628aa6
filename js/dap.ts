import type { Bytes } from "./bytes.js";
import { translateTask } from "./dap/divvi-up.js";
import { loadVdafs } from "./dap/sealing.js";
import { openTask } from "./dap/task.js";
import type {
  DecodedTaskConfig,
  EncodedTaskConfig,
  JoinOptions,
  Task,
  TaskConfig,
  TaskOptions,
  TaskSetup,
} from "./dap/types.js";
import type { Draft, MeasurementOf, Vdaf } from "./dap/vdafs.js";
import { loadXWing } from "./dap/x-wing.js";
import { call } from "./error.js";
import { loadCiphers } from "./host/ciphers.js";
import { loader, withParts } from "./host/loader.js";
import { openEarly } from "./host/records.js";
import type { Init } from "./host/types.js";
import instantiate, * as wasm from "./wasm/dap.js";
import dapFile from "./wasm/dap.wasm";

export type { Bytes } from "./bytes.js";
export type * from "./dap/types.js";
export type * from "./dap/vdafs.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type { Host } from "./host/types.js";
export { indexedDbStore } from "./store/indexed-db.js";
export { memoryStore } from "./store/memory.js";
export type { Store } from "./store/types.js";

const load = loader(instantiate, dapFile);

/** Optional: load the wasm now, or from somewhere other than beside this script. */
export const init: Init<"ciphers" | "vdafs" | "xwing"> = withParts(load, {
  ciphers: loadCiphers,
  vdafs: loadVdafs,
  xwing: loadXWing,
});

/**
 * Opens a task: one question whose answers two servers add up without seeing any. Whoever set the
 * task up on those servers gives you its settings. Makes no request.
 *
 * @example
 * const task = await createTask({
 *   draft: "dap-09",
 *   id: "3XTBHxTtUAtI516GeXZsVIKjBPYVNIYmF94vEBb4jcY",
 *   leader: "https://leader.example/",
 *   helper: "https://helper.example/",
 *   timePrecisionSeconds: 3600,
 *   vdaf: { type: "count" },
 * });
 * await task.send(true);
 */
export async function createTask<D extends Draft, V extends Vdaf<D>>(
  task: TaskSetup<D, V> &
    TaskOptions & {
      /** The task's ID: 32 bytes, or those in base64url. */
      id: string | Bytes;
    },
): Promise<Task<MeasurementOf<V>>> {
  await loadFor(task);
  const created = call(() => wasm.Task.create(task));
  return openTask(created, task, () => task.vdaf);
}

/**
 * Opts in to a task that an Author advertised, as a `dap-taskprov` header or its bytes. Otherwise
 * rejects with "policy" or "unsupported", and the reason. Makes no request.
 *
 * @example
 * const aggregators = ["https://leader.example/", "https://helper.example/"];
 * const task = await joinTask(header, { draft: "dap-09", policy: { aggregators, minBatchSize: 100 } });
 */
export async function joinTask(config: string | Bytes, options: JoinOptions): Promise<Task> {
  await loadFor(options);
  const joined = call(() => wasm.Task.join(config, options));
  return openTask(joined, options, () => joined.vdaf());
}

/**
 * Turns a task from Divvi Up into what `createTask` takes. Give it the dashboard's object, or the
 * API's task with the aggregators' `dap_url`s added as `leader` and `helper`.
 *
 * @example
 * const task = await createTask(await fromDivviUp(fromTheDashboard));
 */
export async function fromDivviUp(task: object): Promise<TaskSetup<"dap-09"> & { id: string }> {
  await load();
  const setup = translateTask(task);
  const created = call(() => wasm.Task.create(setup));
  const { id } = created;
  created.free();
  return { ...setup, id } as TaskSetup<"dap-09"> & { id: string };
}

/** The bytes, the `dap-taskprov` header and the task ID that advertise a task. */
export async function encodeTaskConfig<D extends Draft>(config: TaskConfig<D>): Promise<EncodedTaskConfig> {
  await load();
  return call(() => wasm.encodeTaskConfig(config));
}

/** What a `dap-taskprov` header or its bytes say. It judges nothing: `joinTask` does. */
export async function decodeTaskConfig<D extends Draft>(
  config: string | Bytes,
  options: { draft: D },
): Promise<DecodedTaskConfig<D>> {
  await load();
  return call(() => wasm.decodeTaskConfig(config, options));
}

function loadFor(options: TaskOptions | undefined): Promise<void> {
  if (!options?.hpkeConfigs) openEarly(options?.store);
  return load();
}
