import type { Flushed, Task } from "../dap/types.js";
type Flushable = Pick<Task, "id" | "flush">;
export interface FlushOptions {
    /** Opens the tasks whose queues are to be sent. Give none while the user has not opted in. */
    tasks: () => readonly Flushable[] | Promise<readonly Flushable[]>;
    /** From 60 on. Default 900. */
    everySeconds?: number;
    /** Told what became of a task's queue, the dropped reports included. Default: log those. */
    onFlush?: (flushed: Flushed, taskId: string) => void;
    /** Told when `tasks` or a flush rejects. Default: log it. */
    onError?: (error: unknown) => void;
}
/**
 * Flushes queued reports whenever the background script starts, and on an alarm that wakes it.
 * Call it once, at that script's top level: only listeners that are added there can wake it.
 */
export declare function keepFlushing(options: FlushOptions): void;
export {};
