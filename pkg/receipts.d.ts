import type { Bytes } from "./bytes.js";
import type { Init } from "./host/types.js";
import type { Inspection } from "./receipts/inspection.js";
import type { Keys, StatementOptions, Subject, VerifiedReceipt, VerifiedStatement } from "./receipts/types.js";
export type { Bytes } from "./bytes.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type * from "./receipts/inspection.js";
export type * from "./receipts/types.js";
/** Optional: load the wasm now, or from somewhere other than beside this script. */
export declare const init: Init<"ecdsa" | "signatures">;
/** Resolves only if the receipt holds under one of `keys`, and is for the given subject. */
export declare function verifyReceipt(receipt: Bytes | string | object, options: Subject & {
    keys: Keys;
}): Promise<VerifiedReceipt>;
/** Resolves only if at least one receipt holds for the statement, and all else that is asked for. */
export declare function verifyStatement(statement: Bytes | string, options: StatementOptions): Promise<VerifiedStatement>;
/**
 * Headers, proof steps and computed root, for display. Verifies nothing. A bare RFC 9162 receipt
 * has hashes to show only with its `subject`.
 */
export declare function inspect(file: Bytes | string | object, subject?: Subject): Promise<Inspection>;
