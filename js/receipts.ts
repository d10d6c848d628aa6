import type { Bytes } from "./bytes.js";
import { call, fromWasm } from "./error.js";
import { loader, withParts } from "./host/loader.js";
import type { Init } from "./host/types.js";
import type { Inspection } from "./receipts/inspection.js";
import { loadEcdsa, loadPortable } from "./receipts/signatures.js";
import type {
  Keys,
  StatementOptions,
  Subject,
  VerifiedReceipt,
  VerifiedStatement,
} from "./receipts/types.js";
import { carryOut } from "./receipts/verification.js";
import instantiate, * as wasm from "./wasm/receipts.js";
import receiptsFile from "./wasm/receipts.wasm";

export type { Bytes } from "./bytes.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type * from "./receipts/inspection.js";
export type * from "./receipts/types.js";

const load = loader(instantiate, receiptsFile);

/** Optional: load the wasm now, or from somewhere other than beside this script. */
export const init: Init<"ecdsa" | "signatures"> = withParts(load, {
  ecdsa: loadEcdsa,
  signatures: loadPortable,
});

/** Resolves only if the receipt holds under one of `keys`, and is for the given subject. */
export async function verifyReceipt(
  receipt: Bytes | string | object,
  options: Subject & { keys: Keys },
): Promise<VerifiedReceipt> {
  await load();
  return carryOut(() => wasm.verifyReceipt(receipt, options));
}

/** Resolves only if at least one receipt holds for the statement, and all else that is asked for. */
export async function verifyStatement(
  statement: Bytes | string,
  options: StatementOptions,
): Promise<VerifiedStatement> {
  await load();
  const verify = (): wasm.Coroutine => wasm.verifyStatement(statement, options);
  const verified: VerifiedStatement = await carryOut(verify, options?.artifact);
  for (const skipped of verified.skipped) skipped.error = fromWasm(skipped.error);
  return verified;
}

/**
 * Headers, proof steps and computed root, for display. Verifies nothing. A bare RFC 9162 receipt
 * has hashes to show only with its `subject`.
 */
export async function inspect(file: Bytes | string | object, subject?: Subject): Promise<Inspection> {
  await load();
  const inspection: Inspection = call(() => wasm.inspect(file, subject ?? {}));
  for (const receipt of inspection.kind === "statement" ? inspection.receipts : []) {
    if (receipt.kind === "unreadable") receipt.error = fromWasm(receipt.error);
  }
  return inspection;
}
