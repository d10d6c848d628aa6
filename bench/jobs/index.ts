// Runs as it is in Node, and bundled in a page.
import "./noble-backend.ts";
import { compare, type Pair } from "../measure.ts";
import { BATCH_JOBS } from "./batches.ts";
import type { Job } from "./job.ts";
import { RECEIPT_JOBS } from "./receipts.ts";
import { REPORT_JOBS } from "./reports.ts";
import { TOKEN_JOBS } from "./tokens.ts";

export { longestPause } from "./batches.ts";

export const JOBS: Job[] = [...REPORT_JOBS, ...TOKEN_JOBS, ...BATCH_JOBS, ...RECEIPT_JOBS];

export async function runJob(name: string, site: string): Promise<Pair<number> | undefined> {
  const comparison = await JOBS.find((job) => job.name === name)?.prepare(site);
  return comparison && compare(comparison);
}
