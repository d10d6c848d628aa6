/** Whose fault a failure is. docs/errors.md has the cure for each. */
export type ErrorCode = "invalidArgument" | "malformed" | "unsupported" | "tooLarge" | "network" | "rejected" | "rateLimited" | "policy" | "forbiddenHeader" | "unknownKey" | "verificationFailed" | "claimMismatch" | "storage" | "internal";
interface Details {
    status?: number;
    problem?: string;
    cause?: unknown;
}
/** One class for all entry points. The message names the cause and, where there is one, the cure. */
export declare class VeilkitError extends Error {
    readonly name = "VeilkitError";
    readonly code: ErrorCode;
    /** The HTTP status of a server's refusal. */
    readonly status?: number;
    /** The last part of a DAP problem type, such as "outdatedConfig". */
    readonly problem?: string;
    constructor(code: ErrorCode, message: string, details?: Details);
}
export declare function hasCode(error: unknown, ...codes: ErrorCode[]): error is VeilkitError;
/** Calls into the wasm, and lets nothing but a VeilkitError out. */
export declare function call<T>(wasm: () => T): T;
/** The wasm reports a failure as a plain object. An Error is a trap or a fault in the bindings. */
export declare function fromWasm(thrown: unknown): VeilkitError;
export {};
