import type { Bytes, OwnedBytes } from "../bytes.js";
import type { Host } from "../host/http.js";
/** The DAP draft that the aggregators speak. It fixes the VDAF draft and the taskprov layout too. */
export type Draft = "dap-09";
/** What is measured. Every value must equal the aggregators'. */
export type Vdaf = {
    type: "count";
} | {
    type: "sum";
    bits: number;
} | {
    type: "sumVec";
    length: number;
    bits: number;
    chunkLength: number;
} | {
    type: "histogram";
    length: number;
    chunkLength: number;
};
/** VDAFs that a task configuration can name, though veilkit makes no reports for them. */
export type ConfigOnlyVdaf = {
    type: "poplar1";
    bits: number;
} | {
    type: "sumVecField64MultiproofHmacSha256Aes128";
    length: number;
    bits: number;
    chunkLength: number;
    proofs: number;
};
interface Measurements {
    count: boolean | 0 | 1;
    sum: number | bigint;
    /** An array or a typed array. */
    sumVec: ArrayLike<number | bigint>;
    /** The bucket's index. */
    histogram: number | bigint;
}
/** The measurement that a VDAF takes. */
export type MeasurementOf<V extends Vdaf> = Measurements[V["type"]];
export interface TaskParameters<V = Vdaf> {
    draft: Draft;
    /** https, except on loopback. */
    leader: string | URL;
    /** https, except on loopback. */
    helper: string | URL;
    /** A report's time is rounded down to a multiple of this. */
    timePrecisionSeconds: number;
    vdaf: V;
}
export interface TaskConfig<V = Vdaf | ConfigOnlyVdaf> extends TaskParameters<V> {
    /** From 1 to 255 bytes. A string is taken as UTF-8. */
    info: string | Bytes;
    minBatchSize: number;
    /** "leaderSelected" is what dap-09 calls "fixed_size". */
    batchMode: {
        type: "timeInterval";
    } | {
        type: "leaderSelected";
        maxBatchSize?: number;
    };
    /** Default 1. */
    maxBatchQueryCount?: number;
    expiration: Date;
}
export interface EncodedTaskConfig {
    bytes: OwnedBytes;
    /** The value of `dap-taskprov`. */
    header: string;
    /** Unpadded base64url. */
    taskId: string;
}
export interface TaskOptions extends Host {
    /** Encoded HpkeConfigs, or the lists that `hpke_config` serves. With these, no key is fetched. */
    hpkeConfigs?: {
        leader: Bytes;
        helper: Bytes;
    };
    /** Extra headers for uploads. */
    headers?: HeadersInit;
    /** Further attempts after a network failure, 429 or 5xx. Default 3. */
    retries?: number;
}
export interface ReportOptions {
    /** When it was measured. Default: now. */
    time?: Date;
    /** Encrypted into both shares. dap-09 has no public ones. */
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
}
export {};
