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
/** What is measured. Every value must equal the aggregators'. */
type Vdaf<D extends Draft = Draft> = VdafsByDraft[D];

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
    /** Replaces both aggregators' keys, so that those which clients hold are stale. */
    rotateAggregatorKeys(): void;
}

/** How a trial ledger names itself and signs. */
interface LedgerOptions {
    /** The name in its receipts. Default "ledger.example". */
    issuer?: string;
    /** The curve of its keys. Default "P-384". */
    curve?: "P-256" | "P-384";
    /** The kind of Merkle tree that it keeps. Default "ccf". */
    tree?: "ccf" | "rfc9162";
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
     * Signs `payload` as a statement and records it. `statement` has a receipt inside too.
     *
     * @example
     * ```js
     * import { verifyStatement } from "veilkit/receipts";
     * import { createSandbox } from "veilkit/sandbox";
     *
     * const { statement, keys } = await (await createSandbox()).register("hello");
     * await verifyStatement(statement, { keys });
     * ```
     */
    register(payload: string | Bytes): Promise<{
        statement: OwnedBytes;
        receipt: OwnedBytes;
        keys: object;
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

/**
 * A service that you trust to issue tokens. For one that follows RFC 9578, `{}` is enough.
 * URLs are https, except on loopback. In a page they may be relative.
 */
interface Issuer {
    /** Default: the well-known path on `https://<issuer name>`. Not fetched when nothing is needed from it. */
    directory?: string | URL;
    /** Where requests go: an issuer's or attester's URL, or a template with `{?issuer}`. Type 3 needs it. */
    requestUrl?: string;
    /** Pinned token keys, as bytes or base64url. A challenge with any other key is refused. */
    tokenKeys?: (Bytes | string)[];
    /** The client's attestation, sent with issuance requests and nowhere else. */
    headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>);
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
    /** Types 1 and 2, type 3 in its two drafts, or ARC. */
    type: "voprf" | "blindRsa" | "rateLimited01" | "rateLimited06" | "arc";
    /** Type 3: the tokens that a client gets for this origin in a day. ARC: for a credential. Default 3. */
    limit?: number;
    /** ARC's variant. Default "yun-00". */
    arcProfile?: Issuer["arcProfile"];
    /** Whether each challenge has a redemption context of its own. Default: yes, but for ARC. */
    freshContext?: boolean;
    /** Whether the challenge has the issuer's keys in it. Default true. */
    sendsKeys?: boolean;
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
type Party = "leader" | "helper" | "collector" | "origin" | "attester" | "issuer" | "ledger";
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
interface Sandbox extends DapSandbox, TokenSandbox, LedgerSandbox {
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
export type { Collection, DapSandbox, ErrorCode, Exchange, Fault, Ledger, LedgerOptions, LedgerSandbox, Party, Resource, Sandbox, TaskSecrets, TokenSandbox };
