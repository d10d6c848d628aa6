import type { TaskSetup } from "../dap/types.js";
import type { Draft, Vdaf } from "../dap/vdafs.js";

/** A task's total. */
export interface Collection {
  /** How many reports are in the aggregate. */
  counted: number;
  /** For each report that the Leader took but that was not counted, the reason. */
  rejections: string[];
  aggregate: bigint | bigint[];
}

/** What only the aggregators would know, in hex. */
export interface TaskSecrets {
  /** The secret that they share for all tasks. */
  verifyKeyInit: string;
  /** Derived from it. A VDAF with a shorter key takes the first bytes. */
  verifyKey: string;
  /** The input shares of the last report that was counted. */
  latestShares: { leader: string; helper: string } | null;
}

/** The sandbox's aggregators and their Collector. */
export interface DapSandbox {
  /** Sets up a task, by default in dap-09, and gives what `createTask` needs. `joinTask` needs none. */
  addTask<V extends Vdaf<D>, D extends Draft = "dap-09">(
    vdaf: V,
    options?: { draft?: D },
  ): Promise<TaskSetup<D, V> & { id: string }>;
  /** The total so far, however few reports there are. Poplar1 counts `prefixes` of one length, as "01". */
  collect(
    taskId: string,
    options?: { prefixes?: readonly (string | readonly boolean[])[] },
  ): Promise<Collection>;
  secretsOf(taskId: string): Promise<TaskSecrets>;
  /** Replaces both aggregators' keys, so that those which clients hold are stale. */
  rotateAggregatorKeys(): void;
}
