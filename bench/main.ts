// Prints the tables of docs/performance.md for the package in pkg/.
// usage: npm run bench -- [WORDS...] [--in chromium,firefox,node]
import { execFile } from "node:child_process";
import { parseArgs, promisify } from "node:util";
import { BUNDLES, bundle, PEERS } from "./bundles.ts";
import type { Runtime } from "./jobs/job.ts";
import { BUDGETS, download, gzipped, PARTS } from "./size.ts";
import { heading, kilobytes, row } from "./table.ts";
import { printTimes } from "./times.ts";

const RUNTIMES: Runtime[] = ["Chromium", "Firefox", "Node"];

const { positionals: words, values } = parseArgs({
  allowPositionals: true,
  options: { in: { type: "string", default: RUNTIMES.join() } },
});

const usedWords = new Set<string>();
function isChosen(name: string): boolean {
  const matching = words.filter((word) => name.toLowerCase().includes(word.toLowerCase()));
  for (const word of matching) usedWords.add(word);
  return words.length === 0 || matching.length > 0;
}

function runtimeNamed(name: string): Runtime {
  const runtime = RUNTIMES.find((known) => known.toLowerCase() === name.toLowerCase());
  if (!runtime) throw new Error(`"${name}" is not a runtime: use ${RUNTIMES.join(", ")}`);
  return runtime;
}

function printSizes(): void {
  heading("Entry point", "Scripts", "Wasm", "Total", "Budget");
  for (const [name, budget] of Object.entries(BUDGETS)) {
    const { scripts, wasm } = download(name);
    row(`\`veilkit/${name}\``, ...[scripts, wasm, scripts + wasm, budget].map(kilobytes));
  }
  heading("Further file", "Size");
  for (const name of PARTS) row(`\`${name}.wasm\``, kilobytes(gzipped(`wasm/${name}.wasm`)));
  heading("Peer, as one minified script", "Size");
  for (const [name, title] of Object.entries(PEERS)) row(title, kilobytes(gzipped(`${name}.js`, BUNDLES)));
}

async function printGrowth(): Promise<void> {
  const rowOf = async (job: string): Promise<string> =>
    (await promisify(execFile)("node", ["--import", "tsx", "bench/growth.ts", job])).stdout.trim();
  heading("Length", "Time", "For each n log₂ n", "Report", "Wasm memory, in reports");
  for (const length of ["1000", "10000", "100000"]) console.log(await rowOf(length));
  heading("Wasm memory over", "After 100", "After a tenth", "After all");
  // These are not timed, so they can share the machine.
  console.log((await Promise.all(["reports", "tokens"].map(rowOf))).join("\n"));
}

await bundle();
await printTimes(isChosen, values.in.split(",").map(runtimeNamed));
if (isChosen("size")) printSizes();
if (isChosen("growth")) await printGrowth();

const unused = words.find((word) => !usedWords.has(word));
if (unused) throw new Error(`no job has "${unused}" in its name`);
