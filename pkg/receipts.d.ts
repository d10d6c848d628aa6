import type { Bytes, OwnedBytes } from "./bytes.js";
import { type VeilkitError } from "./error.js";
import { type WasmSource } from "./host/loader.js";
export type { Bytes } from "./bytes.js";
export { type ErrorCode, VeilkitError } from "./error.js";
/** A PEM or JWKS file's bytes, its text or its parsed JSON; or a list of such. */
export type Keys = Bytes | string | object | Keys[];
/** What the receipt must be for. Exactly one is required: a receipt for anything proves nothing. */
export type Subject = {
    statement: Bytes;
    claimDigest?: undefined;
} | {
    /** 32 bytes or their hex, or "any" to waive the comparison on purpose. */
    claimDigest: Bytes | string;
    statement?: undefined;
};
/** Digests are lower-case hex. */
export interface VerifiedReceipt {
    format: "ccf";
    /** The Merkle root that the ledger signed. */
    root: string;
    claimDigest?: string;
    /** The SHA-256 of the key that verified the signature. */
    keyId?: string;
    /** The name that the holder of that key gave itself. */
    issuer?: string;
    /** The entry's, not the signature's. */
    transactionId?: string;
    signedAt?: Date;
}
export interface VerifiedStatement {
    /** The receipts that hold: at least one. */
    receipts: VerifiedReceipt[];
    /** The others, by their place in the statement. */
    skipped: {
        index: number;
        error: VeilkitError;
    }[];
    /** Absent if the statement's payload is detached. */
    payload?: OwnedBytes;
    /** A receipt proves that a statement was registered, not who wrote it. */
    author: "unchecked";
}
/** Optional: load the wasm now, or from somewhere other than beside this script. */
export declare const init: (source?: WasmSource) => Promise<void>;
/** Resolves only if the COSE receipt holds under one of `keys`, and is for the given subject. */
export declare function verifyReceipt(receipt: Bytes, options: Subject & {
    keys: Keys;
}): Promise<VerifiedReceipt>;
/** Resolves only if at least one receipt inside the statement holds for it. */
export declare function verifyStatement(statement: Bytes, options: {
    keys: Keys;
}): Promise<VerifiedStatement>;
