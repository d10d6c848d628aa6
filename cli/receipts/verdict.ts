import type { VeilkitError, VerifiedReceipt } from "veilkit/receipts";
import { type Command, UsageError } from "./command.ts";
import type { Outcome } from "./verify.ts";

export function describeSuccess({ receipts, skipped, author }: Outcome, command: Command): string {
  const lines = [
    `Verified: ${command.file}`,
    ...receipts.flatMap(describeReceipt),
    ...skipped.map(({ index, error }) => `  Skipped receipt ${index} (${error.code}): ${error.message}`),
    command["claim-digest"] === "any" && "  What the receipt is for was not compared.",
    command.artifact !== undefined && `  The statement is about ${command.artifact}.`,
    author === "verified" && "  The author's signature holds.",
    author === "unchecked" && "  The author's signature was not checked: see --author-keys.",
  ];
  return lines.flatMap((line) => (line ? printable(line) : [])).join("\n");
}

export function describeFailure(error: VeilkitError): string {
  const message = printable(error.message);
  return error instanceof UsageError
    ? `veilkit: ${message}\nSee veilkit --help.`
    : `Not verified (${error.code}): ${message}`;
}

function describeReceipt(receipt: VerifiedReceipt): string[] {
  const facts = {
    issuer: receipt.issuer,
    key: receipt.keyId,
    transaction: receipt.transactionId,
    signed: receipt.signedAt?.toISOString(),
    "claim digest": receipt.claimDigest,
    root: receipt.root,
  };
  const known = Object.entries(facts).filter(([, value]) => value);
  return [`  Receipt (${receipt.format})`, ...known.map(([name, value]) => `    ${name.padEnd(14)}${value}`)];
}

/** A file's text must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, "?");
}
