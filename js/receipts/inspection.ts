import type { VeilkitError } from "../error.js";
import type { ReceiptFormat } from "./types.js";

/** What a file says of itself. None of it is verified. Hashes are lower-case hex. */
export type Inspection = InspectedReceipt | InspectedStatement;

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
  headers: { label: string; value: string; protected: boolean }[];
}

/** An author's signed statement, with the receipts inside it. */
export interface InspectedStatement extends Signed {
  kind: "statement";
  /** What its receipts must be for. */
  claimDigest: string;
  contentType?: string;
  /** Absent if the payload is detached. */
  payloadLength?: number;
  /** Where the payload gives the artifact's digest, the hash of that. */
  payloadHash?: "SHA-256" | "SHA-384" | "SHA-512";
  receipts: (InspectedReceipt | { kind: "unreadable"; error: VeilkitError })[];
}

/** A ledger's receipt, with its proofs. */
export interface InspectedReceipt extends Signed {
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
export interface InspectedProof {
  type: "inclusion" | "consistency";
  /** CCF: what the leaf is the hash of. */
  leaf?: { transactionHash: string; evidence: string; claimDigest?: string; transactionId?: string };
  /** RFC 9162. No signature covers these three. From 2^53 on they are bigints. */
  leafIndex?: number | bigint;
  olderSize?: number | bigint;
  treeSize?: number | bigint;
  /** The node at the bottom: the leaf's hash, or the last full subtree of the older tree. */
  start?: string;
  /** From the bottom up. `side` is the sibling's, and `hash` is their parent. */
  steps: { side: "left" | "right"; sibling: string; hash?: string }[];
  root?: string;
  olderRoot?: string;
}
