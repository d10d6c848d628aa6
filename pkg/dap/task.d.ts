import type { Task, TaskOptions } from "./types.js";
export declare function openTask(options: TaskOptions): Task;
