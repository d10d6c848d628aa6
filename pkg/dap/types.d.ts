import type { Bytes, OwnedBytes } from "../bytes.js";
import type { VeilkitError } from "../error.js";
import type { Host } from "../host/types.js";
import type { Draft, Vdaf } from "./vdafs.js";
export interface TaskParameters<D extends Draft = Draft, V = Vdaf<D>> {
    draft: D;
    /** https, except on loopback. */
    leader: string | URL;
    /** https, except on loopback. */
    helper: string | URL;
    /** A report's time is rounded down to a multiple of this. */
    timePrecisionSeconds: number;
    vdaf: V;
}
export interface TaskConfig<D extends Draft = Draft, V = Vdaf<D>> extends TaskParameters<D, V> {
    /** From 1 to 255 bytes. A string is taken as UTF-8. */
    info: string | Bytes;
    minBatchSize: number;
    /** "leaderSelected" was "fixed_size" before dap-18, which has no `maxBatchSize`. */
    batchMode: {
        type: "timeInterval";
    } | {
        type: "leaderSelected";
        maxBatchSize?: number;
    };
    /** Up to dap-09. Default 1. */
    maxBatchQueryCount?: number;
    /** dap-18, which rounds it and `expiration` down to the time precision. */
    start?: Date;
    /** Required up to dap-09. */
    expiration?: Date;
}
/** What `createTask` must know. dap-18 binds each report to the whole configuration. */
export type TaskSetup<D extends Draft = Draft, V = Vdaf<D>> = TaskParameters<D, V> & NoInfer<D extends "dap-18" ? TaskConfig<D, V> : Partial<TaskConfig<D, V>>>;
export interface DecodedTaskConfig<D extends Draft = Draft> extends TaskConfig<D> {
    info: OwnedBytes;
    leader: string;
    helper: string;
}
export interface EncodedTaskConfig {
    bytes: OwnedBytes;
    /** The value of `dap-taskprov`. */
    header: string;
    /** Unpadded base64url. */
    taskId: string;
}
export interface TaskOptions extends Host {
    /** Encoded HpkeConfigs, or the lists that `hpke_config` serves, as bytes or base64url. With these, no key is fetched. */
    hpkeConfigs?: {
        leader: Bytes | string;
        helper: Bytes | string;
    };
    /** Extra headers for uploads. */
    headers?: HeadersInit;
    /** Further attempts after a network failure, 429 or 5xx. Default 3. */
    retries?: number;
    /** The most reports that `enqueue` keeps, within 64 MiB. Default 1,000. */
    maxQueuedReports?: number;
}
export interface JoinOptions extends TaskOptions {
    draft: Draft;
    /** The Author is not trusted, so you must say what a task has to be like. */
    policy: {
        /** The Leader and the Helper must both be among these base URLs. */
        aggregators: readonly (string | URL)[];
        minBatchSize: number;
        /** How much longer the task may run. */
        maxLifetimeSeconds?: number;
    };
    /** When uploads carry the header. "onDemand": only after unrecognizedTask. Default "always". */
    advertise?: "always" | "onDemand" | "never";
}
export interface ReportOptions {
    /** When it was measured. Default: now. */
    time?: Date;
    /** Encrypted into both shares, or `public` in dap-18. In dap-01 all are public. */
    extensions?: {
        type: number;
        data: Bytes;
        public?: boolean;
    }[];
    signal?: AbortSignal;
}
export interface Report {
    /** Unpadded base64url. */
    id: string;
    /** The draft's encoded Report. */
    bytes: OwnedBytes;
}
export interface RefusedReport {
    /** Empty for a report that was damaged in the store. */
    id: string;
    error: VeilkitError;
}
export interface Flushed {
    /** How many reports the Leader took. */
    sent: number;
    /** How many are still queued. */
    pending: number;
    /** Those that can never be counted. They have left the queue. */
    dropped: RefusedReport[];
    /** Why reports that were tried are still pending. */
    error?: VeilkitError;
}
export interface Task<Measurement = unknown> {
    /** Unpadded base64url. */
    readonly id: string;
    /** Shards, encrypts and uploads. Resolves to the ID of the report that the Leader took. */
    send(measurement: Measurement, options?: ReportOptions): Promise<{
        id: string;
    }>;
    /** Shards and encrypts, after fetching the keys unless they are pinned or cached. */
    createReport(measurement: Measurement, options?: ReportOptions): Promise<Report>;
    /** Uploads a report. Doing so twice is safe, as a Leader ignores an ID that it has seen. */
    upload(report: {
        id: string;
        bytes: Uint8Array;
    }, options?: {
        signal?: AbortSignal;
    }): Promise<void>;
    /** Uploads reports, in dap-18 many to a request. Rejects if the Leader gives no verdict on some. */
    uploadAll(reports: readonly {
        id: string;
        bytes: Uint8Array;
    }[], options?: {
        signal?: AbortSignal;
    }): Promise<{
        refused: RefusedReport[];
    }>;
    /** Seals now, and keeps the report in the store until `flush`. The measurement is never stored. */
    enqueue(measurement: Measurement, options?: ReportOptions): Promise<{
        id: string;
    }>;
    /** Uploads the queue. An outage leaves it as it is, and is no reason to reject. */
    flush(options?: {
        signal?: AbortSignal;
    }): Promise<Flushed>;
}
