/** Bytes that you give: any view, at any offset. They are never changed. */
type Bytes = ArrayBufferView | ArrayBuffer;
/** Bytes that you get: a copy, which `fetch` takes as a body. */
type OwnedBytes = ReturnType<Uint8Array["slice"]>;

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

/** Where an entry point's wasm can come from. */
type WasmSource = string | URL | Response | Bytes | WebAssembly.Module;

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

/** One thing that is measured, with a task of its own. */
interface Metric<Measurement = unknown> {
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
type Metrics = Record<string, Metric>;
/** What `createTelemetry` takes. */
interface TelemetryOptions<M extends Metrics = Metrics> {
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
interface Ticked {
    /** When to call `tick` again. */
    nextAt: Date;
    /** By name, for the metrics that had something due. */
    flushed: Record<string, Flushed>;
}
/** Metrics that report on a schedule of their own. */
interface Telemetry<M extends Metrics = Metrics> {
    /** Checks a value and keeps it for the next report. Changes the store, and nothing else. */
    record<Name extends keyof M & string>(metric: Name, value: Parameters<M[Name]["task"]["send"]>[0]): Promise<void>;
    /**
     * Sends what is due, if anything is, and says when to call again. Safe from any tab at any time.
     * An outage is no reason to reject.
     */
    tick(options?: {
        signal?: AbortSignal;
    }): Promise<Ticked>;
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

/** Optional: load the wasm now, or from somewhere other than beside this script. */
declare const init: (source?: WasmSource) => Promise<void>;
/**
 * Opens metrics whose sending does not show what happened: each sends one report in each period, at
 * a random moment, with what was recorded or else with its cover. Call it when your app starts.
 *
 * @example
 * const telemetry = await createTelemetry({
 *   metrics: { usedSearch: { task: await createTask(setup), cover: false, combine: "sum" } },
 *   periodSeconds: 86_400,
 *   consent: () => localStorage.getItem("telemetry") === "on",
 * });
 * telemetry.start();
 * await telemetry.record("usedSearch", true);
 */
declare function createTelemetry<M extends Metrics>(options: TelemetryOptions<M>): Promise<Telemetry<M>>;

export { VeilkitError, createTelemetry, init };
export type { ErrorCode, Metric, Metrics, Store, Telemetry, TelemetryOptions, Ticked };
