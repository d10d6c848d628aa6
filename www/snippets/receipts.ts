import {
  type Keys,
  type Subject,
  type VerifiedReceipt,
  verifyReceipt,
  verifyStatement,
} from "veilkit/receipts";

// A statement carries its receipts. A bare receipt needs what it is for.
export async function verify(file: Uint8Array, keys: Keys, subject?: Subject): Promise<VerifiedReceipt[]> {
  if (subject) return [await verifyReceipt(file, { keys, ...subject })];
  return (await verifyStatement(file, { keys })).receipts;
}
