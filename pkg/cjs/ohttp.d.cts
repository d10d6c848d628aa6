/** Bytes that you give: any view, at any offset. They are never changed. */
type Bytes = ArrayBufferView | ArrayBuffer;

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
/** `parts` are further wasm files, which are otherwise loaded from beside the script if they are needed. */
type Init<Part extends string> = (source?: WasmSource, parts?: {
    [Name in Part]?: WasmSource;
}) => Promise<void>;

/** The settings of an oblivious `fetch`. Whoever runs the relay and the gateway gives you the first two. */
interface ObliviousOptions {
    /** Where encrypted requests are posted. It must not be run by whoever runs the gateway. */
    relay: string | URL;
    /**
     * The gateway's keys: pinned, as bytes, base64 or hex, with or without length prefixes; or where
     * to fetch them. That request goes directly and shows the address, so pin them if you can.
     */
    gatewayKeys: Bytes | string | {
        url: string | URL;
    };
    /** The origins that may be asked. The gateway reads and can change all that passes, so any other is "policy". */
    targets: readonly (string | URL)[];
    /** Requests are padded to a multiple of this many bytes, so that the relay learns less from their size. Default 1. */
    padTo?: number;
    /** Reaches the relay, and fetches the gateway's keys. Default: the global one. */
    fetch?: typeof fetch;
    /** Keeps fetched keys. Default: IndexedDB where it exists, else a fresh memory store. */
    store?: Store;
    /** For one request to the relay, or for the keys. Default 30. */
    timeoutSeconds?: number;
}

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

/** A store that the origin's tabs and workers share. It opens its database on first use. */
declare function indexedDbStore(name?: string): Store;

/** A store that lasts as long as the object does: for tests, and where a browser blocks storage. */
declare function memoryStore(): Store;

/** Optional: load the wasm now, or from somewhere other than beside this script. */
declare const init: Init<"ciphers">;
/**
 * Makes a `fetch` that hides the user's address from the server, by Oblivious HTTP (RFC 9458). A
 * relay sees who asks and a gateway sees what is asked, but neither sees both. Makes no request.
 *
 * The `fetch` resolves only with a response that the gateway encrypted. Whatever else the relay
 * answers is the error "network". It never retries, and never asks a target directly.
 *
 * @example
 * const uploadFetch = await createObliviousFetch({
 *   relay: "https://relay.example/",
 *   gatewayKeys: { url: "https://leader.example/ohttp-keys" },
 *   targets: ["https://leader.example"],
 * });
 * const task = await createTask({ ...setup, uploadFetch });
 */
declare function createObliviousFetch(options: ObliviousOptions): Promise<typeof fetch>;

export { VeilkitError, createObliviousFetch, indexedDbStore, init, memoryStore };
export type { Bytes, ErrorCode, ObliviousOptions, Store };
