import type { Bytes, OwnedBytes } from "../bytes.js";
import type { VeilkitError } from "../error.js";

/**
 * A file of keys in any form, as bytes, text or parsed JSON; a list of such; or such by issuer.
 * Once an issuer has keys of its own, no other key vouches for it.
 */
export type Keys = Bytes | string | object | Keys[];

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
export type Subject = {
  [Name in keyof Subjects]: Pick<Subjects, Name> & { [Other in Exclude<keyof Subjects, Name>]?: undefined };
}[keyof Subjects];

/** CCF's tree in COSE or in JSON, or the tree of RFC 9162 in COSE. */
export type ReceiptFormat = "ccf" | "ccf-json" | "rfc9162";

/** What a receipt that holds attests to. Digests are lower-case hex. */
export interface VerifiedReceipt {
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
export interface StatementOptions {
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
export interface VerifiedStatement {
  /** The receipts that hold: at least one. One that is repeated is here once. */
  receipts: VerifiedReceipt[];
  /** The others, by their place in the list. */
  skipped: { index: number; error: VeilkitError }[];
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
export interface StatementClaims {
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
