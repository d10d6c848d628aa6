/** Bytes that you give: any view, at any offset. They are never changed. */
type Bytes = ArrayBufferView | ArrayBuffer;
/** Bytes that you get: a copy, which `fetch` takes as a body. */
type OwnedBytes = ReturnType<Uint8Array["slice"]>;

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

/** A task's total. */
interface Collection {
    /** How many reports are in the aggregate. */
    counted: number;
    /** For each report that the Leader took but that was not counted, the reason. */
    rejections: string[];
    aggregate: bigint | bigint[];
}
/** What only the aggregators would know, in hex. */
interface TaskSecrets {
    /** The secret that they share for all tasks. */
    verifyKeyInit: string;
    /** Derived from it. A VDAF with a shorter key takes the first bytes. */
    verifyKey: string;
    /** The input shares of the last report that was counted. */
    latestShares: {
        leader: string;
        helper: string;
    } | null;
}
/** How the sandbox's Leader is to be awkward. What is left out is as the drafts have it. */
interface LeaderOptions {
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
    proxy?: {
        status?: number;
        maxBodyBytes?: number;
        maxHeaderBytes?: number;
    };
}
/** The sandbox's aggregators and their Collector. */
interface DapSandbox {
    /** Sets up a task, by default in dap-09, and gives what `createTask` needs. `joinTask` needs none. */
    addTask<V extends Vdaf<D>, D extends Draft = "dap-09">(vdaf: V, options?: {
        draft?: D;
    }): Promise<TaskSetup<D, V> & {
        id: string;
    }>;
    /** The total so far, however few reports there are. Poplar1 counts `prefixes` of one length, as "01". */
    collect(taskId: string, options?: {
        prefixes?: readonly (string | readonly boolean[])[];
    }): Promise<Collection>;
    secretsOf(taskId: string): Promise<TaskSecrets>;
    /** Replaces both aggregators' keys. Those which clients hold are then stale, unless it is `graceful`. */
    rotateAggregatorKeys(options?: {
        graceful?: boolean;
    }): void;
    /** Has the Leader refuse reports for the hour of `time`, by default this one, as after a real collection. */
    closeHour(taskId: string, time?: Date): void;
    /** Replaces the Leader's ways. */
    setLeader(options?: LeaderOptions): void;
}

/** How a trial ledger names itself and signs. */
interface LedgerOptions {
    /** The name in its receipts. Default "ledger.example". */
    issuer?: string;
    /** The curve of its keys. Default "P-384". */
    curve?: "P-256" | "P-384";
    /** The kind of Merkle tree that it keeps. Default "ccf". */
    tree?: "ccf" | "rfc9162";
    /** Whether its statements carry certificates, a did:x509 issuer and a subject. Default false. */
    certified?: boolean;
}
/** A ledger in memory, for tests. Entries are numbered from 1. */
interface Ledger {
    /** How many entries it has. */
    readonly size: number;
    /** The root of its tree, in hex. */
    readonly root: string;
    /** A JWKS of every key that the service has had. */
    readonly keys: object;
    /** The service's present certificate, in PEM. */
    readonly certificate: string;
    /** A JWKS with the key that signs the statements. */
    readonly authorKeys: object;
    /** If it is `certified`, the did:x509 under which the statements are signed. */
    readonly authorId?: string;
    /** Signs `payload` as a statement, records it, and gives it with a receipt inside. */
    register(payload: string | Bytes): OwnedBytes;
    /** Records an entry of any sizes, wrong ones too, and gives its number. In RFC 9162, it is `claimDigest`. */
    append(entry: {
        claimDigest: Bytes;
        transactionHash?: Bytes;
        evidence?: string;
    }): number;
    /** A COSE receipt under the present root, with a proof for each entry and for each older size. */
    receipt(proofs: {
        entries?: number[];
        olderSizes?: number[];
    }): OwnedBytes;
    /** A receipt in JSON. It has an endorsement for each recovery since the entry. */
    jsonReceipt(entry: number): object;
    /** Disaster recovery: the entries stay, and the service gets a new key. */
    recover(): void;
}
/** The sandbox's ledgers. */
interface LedgerSandbox {
    /**
     * Signs `payload` as a statement and records it. `statement` has a receipt inside too, and is
     * signed under the did:x509 `authorId`.
     *
     * @example
     * ```js
     * import { verifyStatement } from "veilkit/receipts";
     * import { createSandbox } from "veilkit/sandbox";
     *
     * const { statement, keys, authorId } = await (await createSandbox()).register("hello");
     * await verifyStatement(statement, { keys, authors: [authorId] });
     * ```
     */
    register(payload: string | Bytes): Promise<{
        statement: OwnedBytes;
        receipt: OwnedBytes;
        keys: object;
        authorId: string;
    }>;
    /**
     * A further ledger, with keys of its own, which makes receipts of every format.
     *
     * @example
     * ```js
     * import { verifyStatement } from "veilkit/receipts";
     * import { createSandbox } from "veilkit/sandbox";
     *
     * const ledger = (await createSandbox()).createLedger({ tree: "rfc9162" });
     * await verifyStatement(ledger.register("hello"), { keys: ledger.keys });
     * ```
     */
    createLedger(options?: LedgerOptions): Ledger;
}

/** An Oblivious HTTP relay and gateway. In `seen`, what the gateway decrypted is the target's request. */
interface ObliviousSandbox {
    /** Options for `createObliviousFetch`, with the sandbox's own origin as the target. */
    readonly oblivious: {
        relay: string;
        gatewayKeys: {
            url: string;
        };
        targets: string[];
    };
    /** The gateway's present keys, to pin. */
    gatewayKeys(): OwnedBytes;
    /** Makes the key that clients hold stale. The gateway then answers them with a plain 401. */
    rotateGatewayKey(): void;
}

/** A server's request for a token, from the `WWW-Authenticate` header of its 401. */
interface Challenge {
    /** The kind of token, by its number in the Privacy Pass registry. */
    tokenType: number;
    /** The issuer whose tokens the server takes. */
    issuerName: string;
    /** The origins at which the token can be spent. Empty means any. */
    originInfo: string[];
    /** The encoded TokenChallenge. */
    bytes: Uint8Array;
    /** The issuer's public key, by the server's word. */
    tokenKey?: Uint8Array;
    /** For how long the server takes an answer. */
    maxAgeSeconds?: number;
    /** ARC: how many tokens the origin takes from one credential. */
    rateLimit?: number;
}
/** What an attestation is wanted for. */
interface AttestationRequest {
    /** The origin whose challenge is answered, such as "https://origin.example". */
    origin: string;
    /** That challenge. */
    challenge: Challenge;
    /** Fires when nobody waits for the attestation any more. */
    signal: AbortSignal;
}
/** How an issuer takes several tokens in one request. Its documentation says which, as no message does. */
interface Batch {
    /** "generic" carries any token type. "amortized" and "kagi" carry types 1, 5 and 0xF91A. */
    form: "generic" | "amortized" | "kagi";
    /** The tokens in each request, from 1 to 1,000. */
    size: number;
}
/** A piece of public metadata, which both the issuer and the origin see. */
interface Extension {
    /** Its number, from 0 to 65,535. */
    type: number;
    /** Its content. */
    data: Bytes;
}
/**
 * A service that you trust to issue tokens. For one that follows RFC 9578, `{}` is enough.
 * URLs are https, except on loopback. In a page they may be relative.
 */
interface Issuer {
    /** Default: the well-known path on `https://<issuer name>`. Not fetched when nothing is needed from it. */
    directory?: string | URL;
    /** Where requests go: an issuer's or attester's URL, or a template with `{?issuer}`. Type 3 needs it. */
    requestUrl?: string;
    /** Pinned token keys, as bytes or base64url. A challenge with any other key is refused. Type 3's name keys may be among them. */
    tokenKeys?: (Bytes | string)[];
    /** The client's attestation, sent with issuance requests and nowhere else. */
    headers?: HeadersInit | ((asked: AttestationRequest) => HeadersInit | Promise<HeadersInit>);
    /** `prefetch` then asks for `size` tokens in one request, however many are missing. */
    batch?: Batch;
    /** Type 0xDA7A: the public metadata to ask for. Default: none. */
    extensions?: Extension[];
    /** The issuer's variant of ARC, which nothing on the wire tells. Default "yun-00". */
    arcProfile?: "yun-00" | "ietf-01" | "ietf-01-fs02";
    /** ARC: the rate limits to accept, as a rare one marks a client; and one for a challenge without any. */
    arcLimits?: {
        min?: number;
        max?: number;
        default?: number;
    };
    /** Type 3: replaces "Sec-Token-" for an attester that accepts names which a page may send. */
    headerPrefix?: string;
}

/** What a resource asks for. */
interface Resource {
    /** Types 1 and 2, type 3 in its two drafts, ARC, type 5, or Kagi's 0xF91A. */
    type: "voprf" | "blindRsa" | "rateLimited01" | "rateLimited06" | "arc" | "ristretto" | "kagi";
    /** Type 3: the tokens that a client gets for this origin in a day. ARC: for a credential. Default 3. */
    limit?: number;
    /** ARC's variant. Default "yun-00". */
    arcProfile?: Issuer["arcProfile"];
    /** Whether each challenge has a redemption context of its own. Default: yes, but for ARC. */
    freshContext?: boolean;
    /** Whether the challenge has the issuer's keys in it. Default true. */
    sendsKeys?: boolean;
    /** Whether every challenge has one and the same redemption context, as those of Cloudflare's origin do. */
    fixedContext?: boolean;
    /** Whether the challenge names its origin. Default true. If not, its tokens are good at any. */
    namesOrigin?: boolean;
    /** Whether the origin writes and reads quotes. Default true. */
    knowsQuotes?: boolean;
    /** Whether a challenge under a key that the issuer does not list goes before the real one. */
    sendsDecoy?: boolean;
    /** How often the origin takes a token only to redirect to a URL that wants another. Default 0. */
    redirects?: number;
    /** Whether a token gets a page that reloads itself. */
    reloads?: boolean;
    /**
     * What is odd about the directory. It has the drafts' path ("olderPath"), the form of Cloudflare's
     * attester ("nested") or no known form ("unknownShape"), lists keys two hours ahead of their time
     * ("early"), or sends requests to the client's own machine ("loopback").
     */
    directory?: "olderPath" | "nested" | "unknownShape" | "early" | "loopback";
    /** Becomes the issuer's `batch` option. The issuer takes every form, up to 1,000 tokens. */
    batch?: Issuer["batch"];
    /** The issuer grants only so many tokens of a batch. It refuses a larger amortized one whole. */
    grantsAtMost?: number;
    /** Whether the issuer spoils the last proof or signature of a batch. */
    spoilsBatch?: boolean;
}
/** The sandbox's origin, attester and issuer. */
interface TokenSandbox {
    /** A resource that asks for a type 2 token. */
    readonly protectedUrl: string;
    /** What `createTokenClient` needs to answer it. */
    readonly issuers: Record<string, Issuer>;
    /**
     * The same two for any kind of token. The attester also takes the `headerPrefix` "X-Token-".
     *
     * @example
     * ```js
     * import { createSandbox } from "veilkit/sandbox";
     * import { createTokenClient } from "veilkit/tokens";
     *
     * const sandbox = await createSandbox();
     * const { url, issuers } = sandbox.protect({ type: "arc", limit: 5 });
     * const client = await createTokenClient({ issuers, fetch: sandbox.fetch });
     * console.log((await client.fetch(url)).status);
     * ```
     */
    protect(resource: Resource): {
        url: string;
        issuers: Record<string, Issuer>;
    };
    /** Withdraws every token key for a new one. With 4096 bits, the RSA key serves only type 3. */
    rotateTokenKeys(options?: {
        rsaBits?: 2048 | 4096;
    }): Promise<void>;
}

/** One of the servers that the sandbox plays. */
type Party = "leader" | "helper" | "collector" | "origin" | "attester" | "issuer" | "ledger" | "relay" | "gateway";
/** "lostRequest" never arrives. "lostAnswer" is acted on. A status is sent in place of acting. */
type Fault = "lostRequest" | "lostAnswer" | {
    status: number;
    retryAfterSeconds?: number;
};
/** A request as a party saw it. */
interface Exchange {
    party: Party;
    method: string;
    url: string;
    headers: Record<string, string>;
    body: OwnedBytes;
    status: number;
}
/** Every server that veilkit talks to, in memory. */
interface Sandbox extends DapSandbox, TokenSandbox, LedgerSandbox, ObliviousSandbox {
    /** Plays every server, on any host. Give it to a client as `fetch`, or serve it over HTTP. */
    readonly fetch: typeof fetch;
    /** The requests that reached a party, oldest first. You may empty it. */
    readonly seen: Exchange[];
    /** Makes the next request to `party` fail. Faults queue up. */
    failNext(party: Party, fault: Fault): void;
}

/** Optional: load the wasm now, or from a place of your choice. */
declare const init: (source?: WasmSource) => Promise<void>;
/**
 * A test double for every server that veilkit talks to, with real cryptography and state in memory.
 * It holds all parties' secrets in one place, so it protects nobody.
 *
 * `url` is the origin in the URLs that it hands out: where you serve it, if you do.
 *
 * @example
 * const sandbox = await createSandbox();
 * const task = await createTask({ ...(await sandbox.addTask({ type: "count" })), fetch: sandbox.fetch });
 * await task.send(true);
 * console.log((await sandbox.collect(task.id)).aggregate); // 1n
 */
declare function createSandbox(options?: {
    url?: string | URL;
}): Promise<Sandbox>;

export { VeilkitError, createSandbox, init };
export type { Collection, DapSandbox, ErrorCode, Exchange, Fault, LeaderOptions, Ledger, LedgerOptions, LedgerSandbox, ObliviousSandbox, Party, Resource, Sandbox, TaskSecrets, TokenSandbox };
