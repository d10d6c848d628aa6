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

/** A `fetch` that gets `Sec-` headers to the server by some way of its own says so by this mark. */
type SecFetch = typeof fetch & {
    sendsSecHeaders?: boolean;
};

/**
 * A `fetch` that also sends the `Sec-Token-` headers among `init.headers`, which the browser's own
 * drops. They follow no redirect to another origin. Pass it to `createTokenClient`.
 *
 * @example
 * ```js
 * import { createExtensionFetch } from "veilkit/extension";
 * import { createTokenClient } from "veilkit/tokens";
 *
 * const issuers = { "issuer.example": { requestUrl: "https://attester.example/token-request{?issuer}" } };
 * const client = await createTokenClient({ issuers, fetch: createExtensionFetch() });
 * ```
 */
declare function createExtensionFetch(): SecFetch;

/** Bytes that you give: any view, at any offset. They are never changed. */
type Bytes = ArrayBufferView | ArrayBuffer;
/** Bytes that you get: a copy, which `fetch` takes as a body. */
type OwnedBytes = ReturnType<Uint8Array["slice"]>;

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

type Flushable = Pick<Task, "id" | "flush">;
/** What `keepFlushing` takes. */
interface FlushOptions {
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
 *
 * @example
 * keepFlushing({ tasks: async () => ((await hasOptedIn()) ? [await createTask(setup)] : []) });
 */
declare function keepFlushing(options: FlushOptions): void;

/** Obtains, keeps and spends tokens. Its methods need no `this`. */
interface TokenClient {
    /**
     * Like `fetch`, and answers a PrivateToken 401 once for each URL. A 401 that is not for us comes
     * back as it is. If no token can be had, the error has the 401 as its `response`.
     *
     * @example
     * ```js
     * import { createTokenClient } from "veilkit/tokens";
     *
     * const client = await createTokenClient({ issuers: { "issuer.example": {} } });
     * const response = await client.fetch("https://origin.example/search", { method: "POST", body: "q=owls" });
     * ```
     */
    fetch: typeof fetch;
    /**
     * The `Authorization` value that answers a header sent by `origin` (a URL).
     *
     * @example
     * ```js
     * import { createTokenClient } from "veilkit/tokens";
     *
     * const client = await createTokenClient({ issuers: { "issuer.example": {} } });
     * const origin = "https://origin.example/article";
     * const header = (await fetch(origin)).headers.get("www-authenticate") ?? "";
     * await fetch(origin, { headers: { authorization: await client.authorize(header, { origin }) } });
     * ```
     */
    authorize(wwwAuthenticate: string, options: {
        origin: string | URL;
        signal?: AbortSignal;
    }): Promise<string>;
    /**
     * Has tokens issued now until `count` are stored (default 10), and resolves to how many there
     * are. They answer the very same challenge when it comes again. Type 3 and ARC have no such tokens.
     *
     * @example
     * ```js
     * import { createTokenClient } from "veilkit/tokens";
     *
     * const client = await createTokenClient({ issuers: { "issuer.example": {} } });
     * const origin = "https://origin.example/";
     * const header = (await fetch(origin)).headers.get("www-authenticate") ?? "";
     * await client.prefetch(header, { origin, count: 30 });
     * ```
     */
    prefetch(wwwAuthenticate: string, options: {
        origin: string | URL;
        count?: number;
        signal?: AbortSignal;
    }): Promise<number>;
    /** Forgets the tokens, credentials, client keys and directories of every client on this store. A `prefetch` that is running stores nothing more, and resolves to 0. */
    clear(): Promise<void>;
}

type Authorizer = Pick<TokenClient, "authorize">;
/** What `answerNavigations` takes. Only `client` is needed. */
interface NavigationOptions {
    /** Opens the client, which decides whose challenges are answered. Called for each challenge. */
    client: () => Authorizer | Promise<Authorizer>;
    /** Match patterns of the pages. Default: all that the extension has a host permission for. */
    urls?: string[];
    /** The most tokens for one origin in a minute. Default 20, of which at most 3 are for one URL. */
    maxPerMinute?: number;
    /** Told why a challenge was not answered. Default: log it. */
    onError?: (error: unknown, url: string) => void;
}
/**
 * Answers a PrivateToken challenge to a tab's GET navigation. Call it once, at the background
 * script's top level: only listeners that are added there can wake it.
 *
 * @example
 * ```js
 * import { answerNavigations } from "veilkit/extension";
 * import { createTokenClient } from "veilkit/tokens";
 *
 * answerNavigations({
 *   client: () => createTokenClient({ issuers: { "issuer.example": {} } }),
 *   urls: ["https://origin.example/*"],
 * });
 * ```
 */
declare function answerNavigations(options: NavigationOptions): void;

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

type Scheduled = Pick<Telemetry, "tick" | "nextAt">;
/** What `keepReporting` takes. */
interface ReportingOptions {
    /** Opens the telemetry, whether or not the user has consented. */
    telemetry: () => Scheduled | Promise<Scheduled>;
    /** Told when `telemetry` or a tick rejects, and of each report that failed or was dropped. Default: log it. */
    onError?: (error: unknown) => void;
}
/**
 * Calls `tick` from an alarm, and never because the script was woken. Call it once, at the
 * background script's top level: only listeners that are added there can wake it.
 *
 * @example
 * keepReporting({ telemetry: () => createTelemetry({ metrics, periodSeconds: 86_400, consent }) });
 */
declare function keepReporting(options: ReportingOptions): void;

export { VeilkitError, answerNavigations, createExtensionFetch, keepFlushing, keepReporting };
export type { ErrorCode, FlushOptions, NavigationOptions, ReportingOptions };
