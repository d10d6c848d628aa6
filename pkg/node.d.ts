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

/**
 * A store in a folder, so that queued reports and tokens outlive the process. Any number of
 * processes can share it, and one that is killed loses nothing. Only its owner can read the folder,
 * which is made on first use.
 *
 * @example
 * const task = await createTask({ ...setup, store: fileStore("./veilkit-data") });
 * await task.enqueue(true); // still there after a restart
 */
declare function fileStore(directory: string | URL): Store;

export { VeilkitError, fileStore };
export type { ErrorCode, Store };
