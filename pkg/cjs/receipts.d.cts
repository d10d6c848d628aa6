/** Bytes that you give: any view, at any offset. They are never changed. */
type Bytes = ArrayBufferView | ArrayBuffer;
/** Bytes that you get: a copy, which `fetch` takes as a body. */
type OwnedBytes = ReturnType<Uint8Array["slice"]>;

/** Where an entry point's wasm can come from. */
type WasmSource = string | URL | Response | Bytes | WebAssembly.Module;
/** `parts` are further wasm files, which are otherwise loaded from beside the script if they are needed. */
type Init<Part extends string> = (source?: WasmSource, parts?: {
    [Name in Part]?: WasmSource;
}) => Promise<void>;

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
 * A file of keys in any form, as bytes, text or parsed JSON; a list of such; or such by issuer.
 * Once an issuer has keys of its own, no other key vouches for it.
 */
type Keys = Bytes | string | object | Keys[];
interface Subjects {
    /** The signed statement, with or without receipts inside. */
    statement: Bytes | string;
    /** 32 bytes or their hex, or "any" to waive the comparison on purpose. */
    claimDigest: Bytes | string;
    /** Azure Confidential Ledger's application claims, or its whole answer that has them, parsed or not. */
    claims: object | Bytes | string;
    /** The entry of an RFC 9162 log. */
    entry: Bytes;
    /** For a consistency receipt, a root that you verified earlier: 32 bytes or their hex. */
    olderRoot: Bytes | string;
}
/** What the receipt must be for. Exactly one is required: a receipt for anything proves nothing. */
type Subject = {
    [Name in keyof Subjects]: Pick<Subjects, Name> & {
        [Other in Exclude<keyof Subjects, Name>]?: undefined;
    };
}[keyof Subjects];
/** CCF's tree in COSE or in JSON, or the tree of RFC 9162 in COSE. */
type ReceiptFormat = "ccf" | "ccf-json" | "rfc9162";
/** What a receipt that holds attests to. Digests are lower-case hex. */
interface VerifiedReceipt {
    /** Which kind of receipt it is. */
    format: ReceiptFormat;
    /** The Merkle root that the ledger signed. */
    root: string;
    /** The digest that the ledger recorded. For a statement, that of the statement. */
    claimDigest?: string;
    /** Which of your keys vouched: the SHA-256 of its SubjectPublicKeyInfo. */
    keyId?: string;
    /** The name that the holder of that key gave itself, or else the one that you gave the key for. */
    issuer?: string;
    /** The entry's place in a CCF ledger, such as "2.7". It is not the signature's. */
    transactionId?: string;
    /** When the ledger says that it signed. */
    signedAt?: Date;
}
/** What must hold of a statement. */
interface StatementOptions {
    /** The ledgers' public keys, which you got by a way that you trust. */
    keys: Keys;
    /** A receipt from each must hold. Give `keys` by issuer, or any of them can claim any name. */
    requiredIssuers?: string[];
    /** Compared with the payload, or with the digest in that. */
    artifact?: Bytes | Blob;
    /**
     * did:x509 identifiers. The statement must be signed under one of them, through its own chain of
     * certificates. Neither their dates nor revocation are checked.
     */
    authors?: string[];
    /** The statement's subject must be this, else `policy`. */
    requiredSubject?: string;
    /** When given, the statement's own signature must verify under one of these. */
    authorKeys?: Keys;
    /** Receipts that were kept apart. They are judged in place of any inside the statement. */
    receipts?: (Bytes | string | object)[];
}
/** A statement for which at least one receipt holds. */
interface VerifiedStatement {
    /** The receipts that hold: at least one. One that is repeated is here once. */
    receipts: VerifiedReceipt[];
    /** The others, by their place in the list. */
    skipped: {
        index: number;
        error: VeilkitError;
    }[];
    /** Absent if the statement's payload is detached. */
    payload?: OwnedBytes;
    /** Whether the payload gives the artifact's digest, and is not the artifact. */
    payloadIsDigest: boolean;
    /** A receipt proves that a statement was registered. Only `authors` or `authorKeys` prove who wrote it. */
    author: "verified" | "unchecked";
    /** The entry of `authors`, or else the ID of the key in `authorKeys`, that signed. */
    authorId?: string;
    /** The statement's own word, which counts only if `author` is "verified". No date is enforced. */
    claims: StatementClaims;
}
/** What a statement says of itself. */
interface StatementClaims {
    /** The name that its author gave itself. */
    issuer?: string;
    /** What it is about. */
    subject?: string;
    /** The artifact's media type. */
    contentType?: string;
    /** When it was signed. */
    issuedAt?: Date;
    /** From when it is meant to count. */
    notBefore?: Date;
    /** Until when it is meant to count. */
    expiresAt?: Date;
}

/** What a file says of itself. None of it is verified. Hashes are lower-case hex. */
type Inspection = InspectedReceipt | InspectedStatement;
interface Signed {
    /** Such as "ES384". */
    algorithm?: string;
    /** The name that the signer gave itself. */
    issuer?: string;
    /** In a statement, what it is about. In a receipt, the kind of signature. */
    subject?: string;
    /** When the signer says that it signed. */
    signedAt?: Date;
    /** From when the signer means it to count. */
    notBefore?: Date;
    /** Until when the signer means it to count. */
    expiresAt?: Date;
    /** In CBOR's diagnostic notation, with "…" where it is cut short. */
    headers: {
        label: string;
        value: string;
        protected: boolean;
    }[];
}
/** An author's signed statement, with the receipts inside it. */
interface InspectedStatement extends Signed {
    kind: "statement";
    /** What its receipts must be for. */
    claimDigest: string;
    contentType?: string;
    /** Absent if the payload is detached. */
    payloadLength?: number;
    /** Where the payload gives the artifact's digest, the hash of that. */
    payloadHash?: "SHA-256" | "SHA-384" | "SHA-512";
    receipts: (InspectedReceipt | {
        kind: "unreadable";
        error: VeilkitError;
    })[];
}
/** A ledger's receipt, with its proofs. */
interface InspectedReceipt extends Signed {
    kind: "receipt";
    format: ReceiptFormat;
    /** The signer's key as the receipt names it: the service's, or in JSON the node's. */
    keyId?: string;
    root?: string;
    proofs: InspectedProof[];
}
/**
 * A path of hashes up to the root. Computed hashes are absent where the proof needs a subject to
 * start from, and none was given.
 */
interface InspectedProof {
    type: "inclusion" | "consistency";
    /** CCF: what the leaf is the hash of. */
    leaf?: {
        transactionHash: string;
        evidence: string;
        claimDigest?: string;
        transactionId?: string;
    };
    /** RFC 9162. No signature covers these three. From 2^53 on they are bigints. */
    leafIndex?: number | bigint;
    olderSize?: number | bigint;
    treeSize?: number | bigint;
    /** The node at the bottom: the leaf's hash, or the last full subtree of the older tree. */
    start?: string;
    /** From the bottom up. `side` is the sibling's, and `hash` is their parent. */
    steps: {
        side: "left" | "right";
        sibling: string;
        hash?: string;
    }[];
    root?: string;
    olderRoot?: string;
}

/**
 * Optional: load the wasm now, or from somewhere other than beside this script.
 *
 * @example
 * ```js
 * import { init } from "veilkit/receipts";
 *
 * await init("/assets/receipts.wasm", { ecdsa: "/assets/ecdsa.wasm" });
 * ```
 */
declare const init: Init<"ecdsa" | "signatures" | "authors">;
/**
 * Checks a receipt: a ledger's proof that it recorded an entry. Resolves only if the receipt holds
 * under one of `keys`, and is for the given subject.
 *
 * @example
 * ```js
 * import { verifyReceipt } from "veilkit/receipts";
 *
 * const receipt = await (await fetch("/receipt.cose")).arrayBuffer();
 * const { transactionId } = await verifyReceipt(receipt, {
 *   keys: await (await fetch("/ledger-keys.json")).json(),
 *   statement: await (await fetch("/statement.cose")).arrayBuffer(),
 * });
 * ```
 */
declare function verifyReceipt(receipt: Bytes | string | object, options: Subject & {
    /** The ledger's public keys, which you got by a way that you trust. */
    keys: Keys;
}): Promise<VerifiedReceipt>;
/**
 * Checks a signed statement that carries its receipts. Resolves only if at least one receipt holds
 * for the statement, and all else that is asked for does.
 *
 * @example
 * ```js
 * import { verifyStatement } from "veilkit/receipts";
 *
 * const statement = await (await fetch("/release.cose")).arrayBuffer();
 * const { authorId, claims } = await verifyStatement(statement, {
 *   keys: { "ledger.example": await (await fetch("/ledger-keys.json")).json() },
 *   authors: ["did:x509:0:sha256:I__iuL25oXEVFdTP_aBLx_eT1RPHbCQ_ECBQfYZpt9s::eku:1.3.6.1.4.1.311.76.59.1.1"],
 *   artifact: await (await fetch("/release.tar")).blob(),
 * });
 * ```
 */
declare function verifyStatement(statement: Bytes | string, options: StatementOptions): Promise<VerifiedStatement>;
/**
 * Headers, proof steps and computed root, for display. Verifies nothing. A bare RFC 9162 receipt
 * has hashes to show only with its `subject`.
 *
 * @example
 * ```js
 * import { inspect } from "veilkit/receipts";
 *
 * const { kind, issuer } = await inspect(await (await fetch("/release.cose")).arrayBuffer());
 * ```
 */
declare function inspect(file: Bytes | string | object, subject?: Subject): Promise<Inspection>;

export { VeilkitError, init, inspect, verifyReceipt, verifyStatement };
export type { Bytes, ErrorCode, InspectedProof, InspectedReceipt, InspectedStatement, Inspection, Keys, ReceiptFormat, StatementClaims, StatementOptions, Subject, VerifiedReceipt, VerifiedStatement };
