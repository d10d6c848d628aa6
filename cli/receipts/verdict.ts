import type { VeilkitError, VerifiedReceipt } from "veilkit/receipts";
import { UsageError, type Verify } from "./command.ts";
import { facts } from "./facts.ts";
import { printable, withQuotes } from "./terminal.ts";
import { UNCHECKED, unchecked } from "./unchecked.ts";
import type { Outcome } from "./verify.ts";

export function describeSuccess(outcome: Outcome, command: Verify): string {
  const { receipts, skipped, author, authorId, claims } = outcome;
  const signedClaims = {
    author: authorId,
    subject: claims?.subject,
    "content type": claims?.contentType,
    signed: claims?.issuedAt,
    "not before": claims?.notBefore,
    expires: claims?.expiresAt,
  };
  return [
    printable(`Verified: ${command.file}`),
    ...receipts.flatMap(describeReceipt),
    ...skipped.map(({ index, error }) =>
      withQuotes(`  Skipped receipt ${index} (${error.code}): ${error.message}`),
    ),
    ...(command.artifact === undefined ? [] : [printable(`  The statement is about ${command.artifact}.`)]),
    ...(command.subject === undefined ? [] : ["  The statement has the required subject."]),
    ...(author === "verified" ? ["  The author's signature holds.", ...facts("    ", signedClaims)] : []),
    ...unchecked(outcome, command).map((name) => `  ${UNCHECKED[name]}`),
  ].join("\n");
}

export function describeFailure(error: VeilkitError, wasInspecting: boolean): string {
  return error instanceof UsageError
    ? `veilkit: ${printable(error.message)}\nSee veilkit --help.`
    : withQuotes(`Not ${wasInspecting ? "readable" : "verified"} (${error.code}): ${error.message}`);
}

function describeReceipt(receipt: VerifiedReceipt): string[] {
  return [
    `  Receipt (${receipt.format})`,
    ...facts("    ", {
      issuer: receipt.issuer,
      key: receipt.keyId,
      transaction: receipt.transactionId,
      signed: receipt.signedAt,
      "claim digest": receipt.claimDigest,
      root: receipt.root,
    }),
  ];
}
