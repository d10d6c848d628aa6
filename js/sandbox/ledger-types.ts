import type { Bytes, OwnedBytes } from "../bytes.js";

/** How a trial ledger names itself and signs. */
export interface LedgerOptions {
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
export interface Ledger {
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
  append(entry: { claimDigest: Bytes; transactionHash?: Bytes; evidence?: string }): number;
  /** A COSE receipt under the present root, with a proof for each entry and for each older size. */
  receipt(proofs: { entries?: number[]; olderSizes?: number[] }): OwnedBytes;
  /** A receipt in JSON. It has an endorsement for each recovery since the entry. */
  jsonReceipt(entry: number): object;
  /** Disaster recovery: the entries stay, and the service gets a new key. */
  recover(): void;
}

/** The sandbox's ledgers. */
export interface LedgerSandbox {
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
  register(
    payload: string | Bytes,
  ): Promise<{ statement: OwnedBytes; receipt: OwnedBytes; keys: object; authorId: string }>;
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
