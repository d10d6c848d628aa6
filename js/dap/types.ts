import type { Bytes, OwnedBytes } from "../bytes.js";
import type { VeilkitError } from "../error.js";
import type { Host } from "../host/types.js";
import type { Draft, Vdaf, WireVdaf } from "./vdafs.js";

/** The settings that every task has. Each must equal the aggregators'. */
export interface TaskParameters<D extends Draft = Draft, V = Vdaf<D>> {
  /** The version of DAP that the aggregators speak. Deployed ones speak "dap-09". */
  draft: D;
  /** The base URL of the aggregator that takes the uploads: https, except on loopback. */
  leader: string | URL;
  /** The base URL of the other aggregator: https, except on loopback. */
  helper: string | URL;
  /** A report's time is rounded down to a multiple of this. */
  timePrecisionSeconds: number;
  /** The kind of measurement, such as `{ type: "count" }`. */
  vdaf: V;
}

/** All that an Author says of a task in a `dap-taskprov` header. */
export interface TaskConfig<D extends Draft = Draft, V = Vdaf<D>> extends TaskParameters<D, V> {
  /** A name for the task, from 1 to 255 bytes. A string is taken as UTF-8. */
  info: string | Bytes;
  /** The fewest reports that a total may be made of. */
  minBatchSize: number;
  /** "leaderSelected" was "fixed_size" before dap-18, which has no `maxBatchSize`. */
  batchMode: { type: "timeInterval" } | { type: "leaderSelected"; maxBatchSize?: number };
  /** Up to dap-09. Default 1. */
  maxBatchQueryCount?: number;
  /** dap-18, which rounds it and `expiration` down to the time precision. */
  start?: Date;
  /** Required up to dap-09. */
  expiration?: Date;
}

/** What `createTask` must know. dap-18 binds each report to the whole configuration. */
export type TaskSetup<D extends Draft = Draft, V = Vdaf<D>> = TaskParameters<D, V> &
  NoInfer<D extends "dap-18" ? TaskConfig<D, V> : Partial<TaskConfig<D, V>>>;

/** What `decodeTaskConfig` gives. */
export interface DecodedTaskConfig<D extends Draft = Draft> extends TaskConfig<D, WireVdaf<D>> {
  info: OwnedBytes;
  leader: string;
  helper: string;
}

/** What `encodeTaskConfig` gives. */
export interface EncodedTaskConfig {
  bytes: OwnedBytes;
  /** The value of `dap-taskprov`. */
  header: string;
  /** Unpadded base64url. */
  taskId: string;
}

/** How this client goes about a task. The aggregators need not know these. */
export interface TaskOptions extends Host {
  /** Encoded HpkeConfigs, or the lists that `hpke_config` serves, as bytes or base64url. With these, no key is fetched. */
  hpkeConfigs?: { leader: Bytes | string; helper: Bytes | string };
  /**
   * Whether a request for keys names the task, which tells the Helper too that you take part.
   * Default: it does for `createTask`, and for `joinTask` only if the aggregator asks. With
   * `uploadFetch` it does not, and in dap-18 it never does.
   */
  nameTaskInKeyRequests?: boolean;
  /**
   * For uploads alone, such as the `fetch` of `veilkit/ohttp`. Keys still come by `fetch`, and never
   * right after an upload that failed.
   */
  uploadFetch?: typeof fetch;
  /** The kinds of key to accept. The aggregator's order decides among them. Default: all. */
  kems?: readonly ("x-wing" | "x25519" | "p-256")[];
  /** Extra headers for uploads. */
  headers?: HeadersInit;
  /** Further attempts after a network failure, 429 or 5xx. Default 3. */
  retries?: number;
  /** The most reports that `enqueue` keeps, within 64 MiB. Default 1,000. */
  maxQueuedReports?: number;
}

/** What a task must be like for this client to join it. */
export interface JoinPolicy {
  /** The Leader and the Helper must both be among these base URLs. */
  aggregators: readonly (string | URL)[];
  /** The smallest crowd that you will hide a user in. */
  minBatchSize: number;
  /** How much longer the task may run. */
  maxLifetimeSeconds?: number;
  /** The finest that a report's time may be. An Author could else ask for it to the second. */
  minTimePrecisionSeconds?: number;
  /** How often one batch of reports may be collected. */
  maxBatchQueryCount?: number;
  /** The kinds of measurement that you will send. Default: all. */
  vdafs?: readonly Vdaf["type"][];
}

/** What `joinTask` takes. */
export interface JoinOptions extends TaskOptions {
  /** The version of DAP that the header was written for. */
  draft: Draft;
  /** The Author is not trusted, so you must say what a task has to be like. */
  policy: JoinPolicy;
  /** When uploads carry the header. "onDemand": only after unrecognizedTask. Default "always". */
  advertise?: "always" | "onDemand" | "never";
}

/** What a call that makes a report takes. */
export interface ReportOptions {
  /** When it was measured. Default: now. */
  time?: Date;
  /** Encrypted into both shares, or `public` in dap-18. In dap-01 all are public. */
  extensions?: { type: number; data: Bytes; public?: boolean }[];
  signal?: AbortSignal;
}

/** A measurement as two encrypted shares. Only both aggregators together could read it. */
export interface Report {
  /** Unpadded base64url. */
  id: string;
  /** The draft's encoded Report. */
  bytes: OwnedBytes;
}

/** A report that was given up, and why. */
export interface RefusedReport {
  /** Empty for a report that was damaged in the store. */
  id: string;
  error: VeilkitError;
}

/** What became of a queue in one `flush`. */
export interface Flushed {
  /** How many reports the Leader took. */
  sent: number;
  /** How many are still queued. */
  pending: number;
  /** Those that the Leader refused, or that kept failing while others got through. They have left the queue. */
  dropped: RefusedReport[];
  /** Why reports that were tried are still pending. */
  error?: VeilkitError;
}

/** One question, to which this client sends answers. */
export interface Task<Measurement = unknown> {
  /** Unpadded base64url. */
  readonly id: string;
  /** Shards, encrypts and uploads. Resolves to the ID of the report that the Leader took. */
  send(measurement: Measurement, options?: ReportOptions): Promise<{ id: string }>;
  /** Shards and encrypts, after fetching the keys unless they are pinned or cached. */
  createReport(measurement: Measurement, options?: ReportOptions): Promise<Report>;
  /** Uploads a report. Doing so twice is safe, as a Leader ignores an ID that it has seen. */
  upload(report: { id: string; bytes: Uint8Array }, options?: { signal?: AbortSignal }): Promise<void>;
  /** Uploads reports, several at a time. Rejects if an outage leaves some without a verdict. */
  uploadAll(
    reports: readonly { id: string; bytes: Uint8Array }[],
    options?: { signal?: AbortSignal },
  ): Promise<{ refused: RefusedReport[] }>;
  /** Seals now, and keeps the report in the store until `flush`. The measurement is never stored. */
  enqueue(measurement: Measurement, options?: ReportOptions): Promise<{ id: string }>;
  /** Uploads the queue, several reports at a time. An outage leaves it as it is, and is no reason to reject. */
  flush(options?: { signal?: AbortSignal }): Promise<Flushed>;
}
