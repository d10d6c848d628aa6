// Measures the chosen jobs in the chosen runtimes, and prints their tables.
import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import type { Browser } from "puppeteer-core";
import { type Server, serve } from "../cli/sandbox/serve.ts";
import { COLD_JOBS, runColdJob } from "./cold.ts";
import { JOBS, runJob } from "./jobs/index.ts";
import type { Row, Runtime } from "./jobs/job.ts";
import type { Pair } from "./measure.ts";
import { callIn, inNewPage, launch } from "./pages.ts";
import { slowLinkTo } from "./servers/link.ts";
import { createSite } from "./servers/site.ts";
import { heading, round, row } from "./table.ts";

/** What one runtime gave, by the jobs' names. */
interface Results {
  runtime: Runtime;
  version: string;
  times: Map<string, Pair<number> | undefined>;
  pauses: Map<string, number>;
}

const PAUSE_SIZE = 500;
const PAUSES = ([1, 2, 5] as const).map((type) => ({
  name: `longest pause in ${PAUSE_SIZE} of type ${type}`,
  type,
}));

export async function printTimes(isChosen: (name: string) => boolean, runtimes: Runtime[]): Promise<void> {
  const chosen = <T extends { name: string }>(all: T[]): T[] => all.filter(({ name }) => isChosen(name));
  const [jobs, coldJobs, pauses] = [chosen(JOBS), chosen(COLD_JOBS), chosen(PAUSES)];
  if (jobs.length + coldJobs.length + pauses.length === 0) return;
  if (jobs.some(({ name }) => name.includes("sharding"))) {
    execFileSync("cargo", ["xtask", "peer", "target/bench"], { stdio: ["ignore", "ignore", "inherit"] });
  }

  async function inNode(site: string): Promise<Results> {
    const times: Results["times"] = new Map();
    for (const { name } of announced(jobs, "Node")) times.set(name, await runJob(name, site));
    return { runtime: "Node", version: process.version, times, pauses: new Map() };
  }

  async function inBrowser(runtime: Runtime, browser: Browser, site: string): Promise<Results> {
    const version = (await browser.version()).replace(/.*\//, "");
    const results: Results = { runtime, version, times: new Map(), pauses: new Map() };
    await inNewPage(browser, site, async (page) => {
      for (const { name } of announced(jobs, runtime))
        results.times.set(name, await callIn(page, "runJob", name, site));
    });
    for (const job of announced(coldJobs, runtime)) {
      results.times.set(job.name, await overSlowLink((slowSite) => runColdJob(job, browser, slowSite)));
    }
    for (const { name, type } of announced(pauses, runtime)) {
      const pause = inNewPage(browser, site, (page) => callIn(page, "longestPause", type, PAUSE_SIZE, site));
      results.pauses.set(name, await pause);
    }
    return results;
  }

  const all: Results[] = [];
  const server = await serve(createSite);
  try {
    for (const runtime of runtimes) {
      if (runtime === "Node") {
        all.push(await inNode(server.url));
      } else {
        const browser = await launch(runtime);
        all.push(await inBrowser(runtime, browser, server.url).finally(() => browser.close()));
      }
    }
  } finally {
    await server.close();
  }
  const versions = all.map(({ runtime, version }) => `${runtime} ${version}`).join(", ");
  console.log(`\n${versions}, on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
  const browsers = all.filter(({ runtime }) => runtime !== "Node");
  printRatios(jobs, all);
  printRatios(coldJobs, browsers);
  printPauses(
    pauses.map(({ name }) => name),
    browsers,
  );
}

/** Shows progress apart from the tables, and so also which job has failed. */
function* announced<T extends { name: string }>(jobs: T[], runtime: Runtime): Generator<T> {
  for (const job of jobs) {
    console.error(`${runtime}: ${job.name}`);
    yield job;
  }
}

async function overSlowLink<T>(use: (site: string) => Promise<T>): Promise<T> {
  let link!: Server;
  const server = await serve(async (url) => {
    link = await slowLinkTo(url);
    return createSite(link.url);
  });
  return use(link.url).finally(() => Promise.all([link.close(), server.close()]));
}

function printRatios(rows: Row[], all: Results[]): void {
  if (rows.length === 0 || all.length === 0) return;
  heading("Job", "Peer", ...all.flatMap(({ runtime }) => [runtime, "Ours to the peer's"]));
  for (const { name, peerName, targets } of rows) {
    row(name, peerName, ...all.flatMap(({ runtime, times }) => outcome(times.get(name), targets?.[runtime])));
  }
}

function printPauses(names: string[], browsers: Results[]): void {
  if (names.length === 0 || browsers.length === 0) return;
  heading("Job", ...browsers.map(({ runtime }) => runtime));
  for (const name of names)
    row(name, ...browsers.map(({ pauses }) => `${round(pauses.get(name) ?? Number.NaN)} ms`));
}

function outcome(times: Pair<number> | undefined, target: number | undefined): string[] {
  if (!times) return ["no input", ""];
  const speed = times.peer / times.ours;
  const ratio = speed >= 1 ? `${round(speed)} × faster` : `${round(1 / speed)} × slower`;
  const verdict = target ? ` ${aim(speed >= target, Math.max(target, 1 / target))}` : "";
  return [ratio + verdict, `${round(times.ours)} to ${round(times.peer)} ms`];
}

function aim(isMet: boolean, target: number): string {
  return `(${isMet ? "meets" : "misses"} ${Number(target.toFixed(1))})`;
}
