import type { Flushed, Task } from "../dap/types.js";
import type { Store } from "../store/types.js";

/** One thing that is measured, with a task of its own. */
export interface Metric<Measurement = unknown> {
  /** From `createTask` or `joinTask`. */
  task: Task<Measurement>;
  /**
   * Sent for a period in which nothing was recorded. Zero suits counts, sums and vectors. For a
   * histogram or Poplar1 it reserves a bucket or a string, which `record` then refuses.
   */
  cover: Measurement;
  /** What several values in one period become. "sum" stops at the VDAF's largest value. */
  combine: "first" | "last" | "sum";
  /** At most so many real reports in so long. Beyond it, cover is sent and the value is forgotten. */
  cap?: {
    /** From 1 to 1,000. */
    reports: number;
    /** The length of the window, which slides. */
    seconds: number;
  };
}

/** Metrics by name. */
export type Metrics = Record<string, Metric>;

/** What `createTelemetry` takes. */
export interface TelemetryOptions<M extends Metrics = Metrics> {
  /** By the names that `record` takes. List all of them, whatever the user does. */
  metrics: M;
  /** Each metric sends one report in each such period. From a minute to 366 days. */
  periodSeconds: number;
  /** Asked at each record and each tick. While it is false, nothing is kept or sent. */
  consent: () => boolean | Promise<boolean>;
  /** Holds the values, unencrypted, and the reports that wait. Default: each task's own store. */
  store?: Store;
}

/** What came of one `tick`. */
export interface Ticked {
  /** When to call `tick` again. */
  nextAt: Date;
  /** By name, for the metrics that had something due. */
  flushed: Record<string, Flushed>;
}

/** Metrics that report on a schedule of their own. */
export interface Telemetry<M extends Metrics = Metrics> {
  /** Checks a value and keeps it for the next report. Changes the store, and nothing else. */
  record<Name extends keyof M & string>(
    metric: Name,
    value: Parameters<M[Name]["task"]["send"]>[0],
  ): Promise<void>;
  /**
   * Sends what is due, if anything is, and says when to call again. Safe from any tab at any time.
   * An outage is no reason to reject.
   */
  tick(options?: { signal?: AbortSignal }): Promise<Ticked>;
  /** When to call `tick`, which may be in the past. Sends nothing. */
  nextAt(): Promise<Date>;
  /** For a page or Node: calls `tick` on a timer, until the function that it returns is called. */
  start(options?: {
    /** Told when a tick rejects, and of each report that failed or was dropped. Default: log it. */
    onError?: (error: unknown) => void;
  }): () => void;
  /** Forgets recorded values and unsent reports. */
  erase(options?: {
    /** Whether to go on remembering when real reports were made, which the caps need. Default true. */
    keepCap?: boolean;
  }): Promise<void>;
}
