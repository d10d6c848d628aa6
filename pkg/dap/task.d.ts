import type * as wasm from "../wasm/dap.js";
import type { Task, TaskOptions } from "./types.js";
export declare function openTask(task: wasm.Task, options: TaskOptions): Task;
