import type { Records } from "../host/records.js";
import type { Queue } from "./queue.js";
import type { Vdaf } from "./vdafs.js";

/** The key of a task's `TaskInternals`. Registered, because each entry point is a bundle of its own. */
export const INTERNALS: unique symbol = Symbol.for("veilkit.task");

/** What `veilkit/telemetry` needs of a task beyond its public members. */
export interface TaskInternals {
  records: Records;
  vdaf(): Vdaf;
  /** Throws as `send` would for this measurement, without any request. */
  check(measurement: unknown): void;
  /** A further queue for this task's Leader. */
  queueIn(records: Records): Pick<Queue, "add" | "flush">;
}
