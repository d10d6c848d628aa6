import { existsSync, readFileSync } from "node:fs";
import type { Sandbox } from "veilkit/sandbox";

export interface ReceiptCase {
  receipt: number[];
  keys: string;
  claimDigest: string;
  /** What verifying it must give. */
  root: string;
}

/** The one in a folder of the outside vectors, or none without those. */
export function outsideReceipts({ name }: { name: string }): ReceiptCase[] {
  const folder = `${process.env.VEILKIT_VECTORS ?? "../shared/vectors"}/receipts/${name}`;
  if (!existsSync(folder)) return [];
  const read = (file: string): Buffer => readFileSync(`${folder}/${file}`);
  const { files, expected } = JSON.parse(`${read("case.json")}`);
  const [{ claim_digest: claimDigest, root }] = expected.receipts;
  return [{ receipt: [...read(files.receipt)], keys: `${read(files.keys)}`, claimDigest, root }];
}

/** JSON receipts on P-384, each from a ledger of its own. */
export function newReceipts(sandbox: Sandbox, { count }: { count: number }): ReceiptCase[] {
  const claimDigest = "ab".repeat(32);
  return Array.from({ length: count }, () => {
    const ledger = sandbox.createLedger({ curve: "P-384" });
    for (let entries = 0; entries < 8; entries++)
      ledger.append({ claimDigest: Buffer.from(claimDigest, "hex") });
    const receipt = [...Buffer.from(JSON.stringify(ledger.jsonReceipt(1)))];
    return { receipt, keys: ledger.certificate, claimDigest, root: ledger.root };
  });
}
