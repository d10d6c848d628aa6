import type { Bytes } from "./bytes.js";
import { call, fromWasm } from "./error.js";
import { loader, withParts } from "./host/loader.js";
import type { Init } from "./host/types.js";
import { loadAuthors } from "./receipts/authors.js";
import type { Inspection } from "./receipts/inspection.js";
import { loadEcdsa, loadPortable } from "./receipts/signatures.js";
import type {
  Keys,
  StatementOptions,
  Subject,
  VerifiedReceipt,
  VerifiedStatement,
} from "./receipts/types.js";
import { runVerification } from "./receipts/verification.js";
import instantiate, * as wasm from "./wasm/receipts.js";
import receiptsFile from "./wasm/receipts.wasm";

export type { Bytes } from "./bytes.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type * from "./receipts/inspection.js";
export type * from "./receipts/types.js";

const load = loader(instantiate, receiptsFile);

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
export const init: Init<"ecdsa" | "signatures" | "authors"> = withParts(load, {
  ecdsa: loadEcdsa,
  signatures: loadPortable,
  authors: loadAuthors,
});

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
export async function verifyReceipt(
  receipt: Bytes | string | object,
  options: Subject & {
    /** The ledger's public keys, which you got by a way that you trust. */
    keys: Keys;
  },
): Promise<VerifiedReceipt> {
  await load();
  return runVerification(() => wasm.verifyReceipt(receipt, options));
}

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
export async function verifyStatement(
  statement: Bytes | string,
  options: StatementOptions,
): Promise<VerifiedStatement> {
  await load();
  const verify = (): wasm.Coroutine => wasm.verifyStatement(statement, options);
  const verified: VerifiedStatement = await runVerification(verify, options?.artifact);
  for (const skipped of verified.skipped) skipped.error = fromWasm(skipped.error);
  return verified;
}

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
export async function inspect(file: Bytes | string | object, subject?: Subject): Promise<Inspection> {
  await load();
  const inspection: Inspection = call(() => wasm.inspect(file, subject ?? {}));
  for (const receipt of inspection.kind === "statement" ? inspection.receipts : []) {
    if (receipt.kind === "unreadable") receipt.error = fromWasm(receipt.error);
  }
  return inspection;
}
