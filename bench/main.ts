// Prints the tables of docs/performance.md for the package in pkg/.
import { availableParallelism, cpus } from "node:os";
import { COMPARISONS } from "./jobs.ts";
import { medians } from "./measure.ts";
import { gzippedBytes } from "./size.ts";

const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);
const round = (value: number): string => `${Number(value.toPrecision(2))}`;
const kilobytes = (bytes: number): string => `${Math.round(bytes / 1000)} KB`;

function heading(...titles: string[]): void {
  console.log();
  row(...titles);
  row(...titles.map(() => "---"));
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);

heading("Job", "veilkit", "Peer", "Peer's time", "Ratio");
for (const { job, ours, peer } of COMPARISONS) {
  const [time = Number.NaN, theirs = Number.NaN] = await medians(peer ? [ours, peer.run] : [ours]);
  if (!peer) {
    row(job, `${round(time)} ms`, "none", "", "");
    continue;
  }
  const ratio =
    time < theirs ? `${round(theirs / time)} times faster` : `${round(time / theirs)} times slower`;
  row(job, `${round(time)} ms`, peer.name, `${round(theirs)} ms`, ratio);
}

heading("Entry point", "Scripts", "Wasm", "Total");
for (const entryPoint of ["dap", "tokens", "receipts", "sandbox"]) {
  const { scripts, wasm } = gzippedBytes(entryPoint);
  row(`\`veilkit/${entryPoint}\``, kilobytes(scripts), kilobytes(wasm), kilobytes(scripts + wasm));
}
