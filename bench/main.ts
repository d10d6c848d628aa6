// Prints the tables of docs/performance.md for the package in pkg/.
// With an argument, it runs only the comparisons whose names have that in them.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { inChromium } from "./browser.ts";
import { runJobs, type Sample } from "./jobs/index.ts";
import type { Result } from "./measure.ts";
import { BUDGETS, download, gzipped, PARTS } from "./size.ts";
import { heading, kilobytes, round, row } from "./table.ts";

const [only = ""] = process.argv.slice(2);

function productionSample(): Sample | undefined {
  const folder = `${process.env.VEILKIT_VECTORS ?? "../shared/vectors"}/receipts/ccf-mst-bare-receipt`;
  if (!existsSync(folder)) return undefined;
  const read = (name: string): Buffer => readFileSync(`${folder}/${name}`);
  const claimDigest = JSON.parse(`${read("case.json")}`).inputs.claim_digest;
  return { receipt: [...read("receipt.cose")], keys: `${read("jwks.json")}`, claimDigest };
}

function outcome(result: Result | undefined): string[] {
  if (!result) return ["", ""];
  const { ours, peer } = result;
  const ratio = ours < peer ? `${round(peer / ours)} × faster` : `${round(ours / peer)} × slower`;
  return [`${round(ours)} to ${round(peer)} ms`, ratio];
}

function growth(...jobs: string[]): void {
  for (const job of jobs)
    execFileSync("node", ["--import", "tsx", "bench/growth.ts", job], { stdio: "inherit" });
}

const built = (name: string): URL => new URL(`../target/bench/${name}`, import.meta.url);
const prio = await import(built("prio.js").href);
await prio.default({
  module_or_path: await WebAssembly.compile(readFileSync(built("prio_bg.wasm"))),
  guard: Object,
});

const inNode = await runJobs(prio, productionSample(), only);
const { version, results } = await inChromium(productionSample(), only);
console.log(
  `Node ${process.version} and ${version}, on ${availableParallelism()} cores of ${cpus()[0]?.model}`,
);

heading("Job", "Peer", "Node: ours to the peer's", "Ratio", "Chromium", "Ratio");
for (const [index, result] of results.entries()) {
  row(result.job, result.peerName, ...outcome(inNode[index]), ...outcome(result));
}

if (!only) {
  heading("Entry point", "Scripts", "Wasm", "Total", "Budget");
  for (const [name, budget] of Object.entries(BUDGETS)) {
    const { scripts, wasm } = download(name);
    row(`\`veilkit/${name}\``, ...[scripts, wasm, scripts + wasm, budget].map(kilobytes));
  }
  heading("Further file", "Size");
  for (const name of PARTS) row(`\`${name}.wasm\``, kilobytes(gzipped(`wasm/${name}.wasm`)));

  heading("Length", "Time", "For each n log₂ n", "Report", "Wasm memory, in reports");
  growth("1000", "10000", "100000");
  heading("Wasm memory over", "After 100", "After a tenth", "After all");
  growth("reports", "tokens");
}
