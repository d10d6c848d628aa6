// Runs as it is in Node, and bundled in a page.
import { verifyReceipt } from "veilkit/receipts";
import { createSandbox, type Sandbox } from "veilkit/sandbox";
import { type Comparison, compare, type Result, timed } from "../measure.ts";
import { type Prio, reportJobs } from "./reports.ts";
import { tokenJobs } from "./tokens.ts";

/** A production receipt and its file of keys. */
export interface Sample {
  receipt: number[];
  keys: string;
  claimDigest: string;
}

/** Compares the jobs whose names have `only` in them. */
export async function runJobs(prio: Prio, sample: Sample | undefined, only: string): Promise<Result[]> {
  const sandbox = await createSandbox();
  const jobs = [
    ...(await reportJobs(sandbox, prio)),
    ...(await tokenJobs(sandbox)),
    await receiptJob(sandbox, sample),
  ];
  const results: Result[] = [];
  for (const comparison of jobs.filter(({ job }) => job.includes(only)))
    results.push(await compare(comparison));
  return results;
}

async function receiptJob(sandbox: Sandbox, sample: Sample | undefined): Promise<Comparison> {
  const own = await sandbox.register("benchmark");
  const receipt = sample ? Uint8Array.from(sample.receipt) : own.receipt;
  const options = {
    keys: sample?.keys ?? JSON.stringify(own.keys),
    claimDigest: sample?.claimDigest ?? "any",
  };

  const algorithm = { name: "ECDSA", namedCurve: "P-384", hash: "SHA-384" };
  const { publicKey, privateKey } = await crypto.subtle.generateKey(algorithm, false, ["sign", "verify"]);
  const signature = await crypto.subtle.sign(algorithm, privateKey, receipt);
  return {
    job: sample ? "production receipt" : "the sandbox's receipt",
    ours: timed(() => verifyReceipt(receipt, options)),
    peerName: "WebCrypto's bare ES384",
    peer: timed(() => crypto.subtle.verify(algorithm, publicKey, signature, receipt)),
  };
}
