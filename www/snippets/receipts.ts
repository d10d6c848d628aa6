import { type Keys, type Subject, verifyReceipt, verifyStatement } from "veilkit/receipts";

// A statement carries its receipts, and the certificates of its author.
export function checkStatement(file: Uint8Array, keys: Keys, author?: string) {
  return verifyStatement(file, { keys, authors: author ? [author] : undefined });
}

// A bare receipt needs what it is for.
export function checkReceipt(file: Uint8Array, keys: Keys, subject: Subject) {
  return verifyReceipt(file, { keys, ...subject });
}
