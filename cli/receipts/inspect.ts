import { type InspectedProof, type InspectedStatement, type Inspection, inspect } from "veilkit/receipts";
import { facts } from "./facts.ts";
import { read, withFileNames } from "./files.ts";
import { printable, withQuotes } from "./terminal.ts";

export async function inspectFile(path: string): Promise<Inspection> {
  return inspect(await read(path)).catch(withFileNames({ "the file": path }));
}

export function describeInspection(inspection: Inspection, path: string): string {
  return [
    printable(`Inspected: ${path}`),
    "  Nothing was checked. All that follows is the file's own word.",
    ...(inspection.kind === "statement" ? describeStatement(inspection) : describeReceipt(inspection, 0)),
  ].join("\n");
}

function describeStatement(statement: InspectedStatement): string[] {
  const { payloadLength, payloadHash } = statement;
  const size = payloadLength === undefined ? "detached" : `${payloadLength} bytes`;
  return [
    "  Statement",
    ...facts("    ", {
      ...claimsOf(statement),
      "content type": statement.contentType,
      payload: payloadHash ? `${size}, with the artifact's ${payloadHash}` : size,
      "claim digest": statement.claimDigest,
    }),
    ...statement.receipts.flatMap(describeReceipt),
  ];
}

function describeReceipt(receipt: InspectedStatement["receipts"][number], index: number): string[] {
  if (receipt.kind === "unreadable") {
    return [withQuotes(`  Unreadable receipt ${index} (${receipt.error.code}): ${receipt.error.message}`)];
  }
  return [
    `  Receipt ${index} (${receipt.format})`,
    ...facts("    ", { ...claimsOf(receipt), key: receipt.keyId }),
    ...receipt.proofs.flatMap(describeProof),
  ];
}

function claimsOf({ issuer, subject, signedAt, notBefore, expiresAt, algorithm }: Inspection) {
  return { issuer, subject, signed: signedAt, "not before": notBefore, expires: expiresAt, algorithm };
}

function describeProof(proof: InspectedProof): string[] {
  const indent = "      ";
  return [
    `    Proof of ${proof.type}`,
    ...facts(indent, {
      transaction: proof.leaf?.transactionId,
      "claim digest": proof.leaf?.claimDigest,
      "leaf index": proof.leafIndex,
      "older size": proof.olderSize,
      "tree size": proof.treeSize,
      start: proof.start,
    }),
    ...proof.steps.flatMap(({ side, sibling }) => facts(indent, { [side]: sibling })),
    ...facts(indent, { "older root": proof.olderRoot, root: proof.root }),
  ];
}
