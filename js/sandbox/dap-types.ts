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

/** How the sandbox's Leader is to be awkward. What is left out is as the drafts have it. */
export interface LeaderOptions {
  /**
   * "janus-0.7" takes no task from a header, allows only `PUT` and `content-type` in a preflight, and
   * sends errors without CORS headers. "janus-main" says `report_replayed` for a collected hour.
   * Both refuse a share that does not decrypt, and take a duplicate in silence.
   */
  like?: "draft" | "janus-0.7" | "janus-main";
  /** Every refusal is a failed `fetch`, as in a page before Janus 0.7, even without a browser. */
  hidesErrors?: boolean;
  /** Older reports are refused. */
  maxReportAgeSeconds?: number;
  /** How long an upload waits for its answer. Janus's sample settings have 0.25. */
  writeDelaySeconds?: number;
  /** Answers with a web page of its own: with `status` to everything, or with 413 or 400 past a limit. */
  proxy?: { status?: number; maxBodyBytes?: number; maxHeaderBytes?: number };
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
  /** Replaces both aggregators' keys. Those which clients hold are then stale, unless it is `graceful`. */
  rotateAggregatorKeys(options?: { graceful?: boolean }): void;
  /** Has the Leader refuse reports for the hour of `time`, by default this one, as after a real collection. */
  closeHour(taskId: string, time?: Date): void;
  /** Replaces the Leader's ways. */
  setLeader(options?: LeaderOptions): void;
}
