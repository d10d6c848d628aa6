/** Bytes that you give: any view, at any offset. They are never changed. */
type Bytes = ArrayBufferView | ArrayBuffer;
/** Bytes that you get: a copy, which `fetch` takes as a body. */
type OwnedBytes = ReturnType<Uint8Array["slice"]>;

/** Whose fault a failure is. docs/errors.md has the cure for each. */
type ErrorCode = "invalidArgument" | "malformed" | "unsupported" | "tooLarge" | "network" | "rejected" | "rateLimited" | "policy" | "forbiddenHeader" | "unknownKey" | "verificationFailed" | "claimMismatch" | "storage" | "internal";
interface Details {
    status?: number;
    problem?: string;
    retryAfterSeconds?: number;
    response?: Response;
    cause?: unknown;
}
/** One class for all entry points. The message names the cause and, where there is one, the cure. */
declare class VeilkitError extends Error {
    readonly name = "VeilkitError";
    /** Whose fault it is. Programs should go by this, and not by the message. */
    readonly code: ErrorCode;
    /** The HTTP status of a server's refusal. */
    readonly status?: number;
    /** The last part of a DAP problem type, such as "outdatedConfig". */
    readonly problem?: string;
    /** How long an aggregator or issuer has asked to be left alone, from its `Retry-After`. */
    readonly retryAfterSeconds?: number;
    /** When `client.fetch` could not get a token: the origin's 401, unread, as it may offer another way in. */
    readonly response?: Response;
    constructor(code: ErrorCode, message: string, details?: Details);
}

/**
 * Where veilkit keeps what must outlive a page: bytes under string keys. The bytes are veilkit's
 * own, and neither side changes an array that it has handed over.
 */
interface Store {
    /** The keys that begin with `prefix`, in any order. */
    keys(prefix: string): Promise<string[]>;
    get(key: string): Promise<Uint8Array | undefined>;
    /**
     * Replaces a value with what `change` makes of it; `undefined` is no value. This must be atomic
     * among all who share the store, and durable once it resolves. If `change` throws, nothing is
     * written. A store may call `change` again after a conflict: the last call counts.
     */
    update(key: string, change: (value: Uint8Array | undefined) => Uint8Array | undefined): Promise<void>;
}

/** How veilkit reaches the outside. */
interface Host {
    /** Called as `fetch(url, init)` or `fetch(request)`. Default: the global one. */
    fetch?: typeof fetch;
    /** Default: IndexedDB where it exists, else a fresh memory store. */
    store?: Store;
    /** For one HTTP request of veilkit's own, or one call to the store. Default 30. */
    timeoutSeconds?: number;
}
/** Where an entry point's wasm can come from. */
type WasmSource = string | URL | Response | Bytes | WebAssembly.Module;
/** `parts` are further wasm files, which are otherwise loaded from beside the script if they are needed. */
type Init<Part extends string> = (source?: WasmSource, parts?: {
    [Name in Part]?: WasmSource;
}) => Promise<void>;

/** A bigint from 2^53 on. */
type Integer = number | bigint;
interface Vector {
    /** How many elements or buckets there are. */
    length: number;
    /** Reports are smallest when this is near the square root of the measurement's size in bits. */
    chunkLength: number;
}
type Count = {
    type: "count";
};
type SumOfBits = {
    type: "sum";
    bits: number;
};
type Histogram = {
    type: "histogram";
} & Vector;
type Poplar1 = {
    type: "poplar1";
    bits: number;
};
type Vdaf07 = Count | SumOfBits | ({
    type: "sumVec";
    bits: number;
} & Vector) | Histogram | Poplar1;
interface VdafsByDraft {
    "dap-01": Count | SumOfBits | {
        type: "histogram";
        buckets: readonly Integer[];
    };
    "dap-07": Vdaf07;
    "dap-09": Vdaf07 | ({
        type: "sumVecField64MultiproofHmacSha256Aes128";
        bits: number;
        proofs: number;
    } & Vector);
    "dap-18": Count | {
        type: "sum";
        max: Integer;
    } | ({
        type: "sumVec";
        max: Integer;
    } & Vector) | Histogram | ({
        type: "multihotCountVec";
        maxWeight: Integer;
    } & Vector) | ({
        type: "l1BoundSum";
        max: Integer;
    } & Vector) | Poplar1;
}
/**
 * The DAP draft that the aggregators speak. It fixes the VDAF draft and the taskprov layout too.
 * "dap-18" is experimental: no released server speaks it.
 */
type Draft = keyof VdafsByDraft;
/** A VDAF as the aggregators know it, and as a task's header tells it. */
type WireVdaf<D extends Draft = Draft> = VdafsByDraft[D];
interface ByBoundaries {
    type: "histogram";
    /** Rising. A value counts at the first that is not below it, or in one more bucket after the last. */
    buckets: readonly Integer[];
    length?: undefined;
}
interface ByLabels {
    type: "histogram";
    /** One for each bucket. The measurement is one of them. */
    labels: readonly string[];
    length?: undefined;
}
/** What is measured. Every value must equal the aggregators'. */
type Vdaf<D extends Draft = Draft> = WireVdaf<D> | (D extends "dap-01" ? ByLabels & {
    buckets?: undefined;
} : (ByBoundaries | ByLabels) & Pick<Vector, "chunkLength">);
type Flag = boolean | 0 | 1;
interface Measurements {
    count: Flag;
    sum: Integer;
    /** An array or a typed array. */
    sumVec: ArrayLike<Integer>;
    sumVecField64MultiproofHmacSha256Aes128: ArrayLike<Integer>;
    l1BoundSum: ArrayLike<Integer>;
    /** The bucket's index, or with `buckets` the value itself. */
    histogram: Integer;
    multihotCountVec: ArrayLike<Flag> | Uint8Array;
    /** Bytes are read from the most significant bit. */
    poplar1: readonly Flag[] | Bytes;
}
/** The measurement that a VDAF takes. */
type MeasurementOf<V extends Vdaf> = V extends ByLabels ? V["labels"][number] : Measurements[V["type"]];

/** The settings that every task has. Each must equal the aggregators'. */
interface TaskParameters<D extends Draft = Draft, V = Vdaf<D>> {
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
interface TaskConfig<D extends Draft = Draft, V = Vdaf<D>> extends TaskParameters<D, V> {
    /** A name for the task, from 1 to 255 bytes. A string is taken as UTF-8. */
    info: string | Bytes;
    /** The fewest reports that a total may be made of. */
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
type TaskSetup<D extends Draft = Draft, V = Vdaf<D>> = TaskParameters<D, V> & NoInfer<D extends "dap-18" ? TaskConfig<D, V> : Partial<TaskConfig<D, V>>>;
/** What `decodeTaskConfig` gives. */
interface DecodedTaskConfig<D extends Draft = Draft> extends TaskConfig<D, WireVdaf<D>> {
    info: OwnedBytes;
    leader: string;
    helper: string;
}
/** What `encodeTaskConfig` gives. */
interface EncodedTaskConfig {
    bytes: OwnedBytes;
    /** The value of `dap-taskprov`. */
    header: string;
    /** Unpadded base64url. */
    taskId: string;
}
/** How this client goes about a task. The aggregators need not know these. */
interface TaskOptions extends Host {
    /** Encoded HpkeConfigs, or the lists that `hpke_config` serves, as bytes or base64url. With these, no key is fetched. */
    hpkeConfigs?: {
        leader: Bytes | string;
        helper: Bytes | string;
    };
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
interface JoinPolicy {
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
interface JoinOptions extends TaskOptions {
    /** The version of DAP that the header was written for. */
    draft: Draft;
    /** The Author is not trusted, so you must say what a task has to be like. */
    policy: JoinPolicy;
    /** When uploads carry the header. "onDemand": only after unrecognizedTask. Default "always". */
    advertise?: "always" | "onDemand" | "never";
}
/** What a call that makes a report takes. */
interface ReportOptions {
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
/** A measurement as two encrypted shares. Only both aggregators together could read it. */
interface Report {
    /** Unpadded base64url. */
    id: string;
    /** The draft's encoded Report. */
    bytes: OwnedBytes;
}
/** A report that was given up, and why. */
interface RefusedReport {
    /** Empty for a report that was damaged in the store. */
    id: string;
    error: VeilkitError;
}
/** What became of a queue in one `flush`. */
interface Flushed {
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
interface Task<Measurement = unknown> {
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
    /** Uploads reports, several at a time. Rejects if an outage leaves some without a verdict. */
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
    /** Uploads the queue, several reports at a time. An outage leaves it as it is, and is no reason to reject. */
    flush(options?: {
        signal?: AbortSignal;
    }): Promise<Flushed>;
}

/** A store that the origin's tabs and workers share. It opens its database on first use. */
declare function indexedDbStore(name?: string): Store;

/** A store that lasts as long as the object does: for tests, and where a browser blocks storage. */
declare function memoryStore(): Store;

/** Optional: load the wasm now, or from somewhere other than beside this script. */
declare const init: Init<"ciphers" | "vdafs" | "xwing">;
/**
 * Opens a task: one question whose answers two servers add up without seeing any. Whoever set the
 * task up on those servers gives you its settings. Makes no request.
 *
 * @example
 * const task = await createTask({
 *   draft: "dap-09",
 *   id: "3XTBHxTtUAtI516GeXZsVIKjBPYVNIYmF94vEBb4jcY",
 *   leader: "https://leader.example/",
 *   helper: "https://helper.example/",
 *   timePrecisionSeconds: 3600,
 *   vdaf: { type: "count" },
 * });
 * await task.send(true);
 */
declare function createTask<D extends Draft, V extends Vdaf<D>>(task: TaskSetup<D, V> & TaskOptions & {
    /** The task's ID: 32 bytes, or those in base64url. */
    id: string | Bytes;
}): Promise<Task<MeasurementOf<V>>>;
/**
 * Opts in to a task that an Author advertised, as a `dap-taskprov` header or its bytes. Otherwise
 * rejects with "policy" or "unsupported", and the reason. Makes no request.
 *
 * @example
 * const aggregators = ["https://leader.example/", "https://helper.example/"];
 * const task = await joinTask(header, { draft: "dap-09", policy: { aggregators, minBatchSize: 100 } });
 */
declare function joinTask(config: string | Bytes, options: JoinOptions): Promise<Task>;
/**
 * Turns a task from Divvi Up into what `createTask` takes. Give it the dashboard's object, or the
 * API's task with the aggregators' `dap_url`s added as `leader` and `helper`.
 *
 * @example
 * const task = await createTask(await fromDivviUp(fromTheDashboard));
 */
declare function fromDivviUp(task: object): Promise<TaskSetup<"dap-09"> & {
    id: string;
}>;
/** The bytes, the `dap-taskprov` header and the task ID that advertise a task. */
declare function encodeTaskConfig<D extends Draft>(config: TaskConfig<D>): Promise<EncodedTaskConfig>;
/** What a `dap-taskprov` header or its bytes say. It judges nothing: `joinTask` does. */
declare function decodeTaskConfig<D extends Draft>(config: string | Bytes, options: {
    draft: D;
}): Promise<DecodedTaskConfig<D>>;

export { VeilkitError, createTask, decodeTaskConfig, encodeTaskConfig, fromDivviUp, indexedDbStore, init, joinTask, memoryStore };
export type { Bytes, DecodedTaskConfig, Draft, EncodedTaskConfig, ErrorCode, Flushed, Host, JoinOptions, JoinPolicy, MeasurementOf, RefusedReport, Report, ReportOptions, Store, Task, TaskConfig, TaskOptions, TaskParameters, TaskSetup, Vdaf, WireVdaf };
