// From a page's first import to its first result, with default options and nothing cached or stored.
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser } from "puppeteer-core";
import { BUNDLES, type PEERS } from "./bundles.ts";
import { checkReport, checkTokens } from "./jobs/checks.ts";
import { order, type Row } from "./jobs/job.ts";
import { checkedMedian, type Pair, type Run } from "./measure.ts";
import { inNewPage } from "./pages.ts";
import type { Protected } from "./servers/site.ts";
import type { TaskParameters } from "./servers/tasks.ts";

export interface ColdJob extends Row {
  programs(site: string): Promise<Programs>;
}

/** Expressions for a page, each of which gives its result as text. */
interface Programs extends Pair<string> {
  check(result: string): Promise<void>;
}

const PAGES = 5;

export const COLD_JOBS: ColdJob[] = [
  {
    name: "cold page to a type 2 token",
    peerName: "privacypass-ts, bundled",
    targets: { Chromium: 1 },
    programs: (site) => firstToken(site, "privacypass"),
  },
  {
    name: "cold page to a type 2 token, lean peer",
    peerName: "privacypass-ts's inner files for type 2, bundled",
    programs: (site) => firstToken(site, "privacypass-type2"),
  },
  {
    name: "cold page to a count report",
    peerName: "@divviup/dap, bundled",
    async programs(site) {
      const parameters = await order<TaskParameters>(site, "task", {
        vdaf: { type: "count" },
        draft: "dap-09",
      });
      const task = JSON.stringify(parameters);
      return {
        ours: `(await (await (await import("/pkg/dap.js")).createTask(${task})).createReport(true)).bytes.join()`,
        peer: `(await (await import("/${BUNDLES}/divviup.js")).firstReport(${task})).join()`,
        check: (bytes) => checkReport(site, parameters.id, bytes.split(",").map(Number), [1]),
      };
    },
  },
];

async function firstToken(site: string, peer: keyof typeof PEERS): Promise<Programs> {
  const { header, origin, issuers } = await order<Protected>(site, "challenge", { type: 2 });
  const json = JSON.stringify;
  return {
    ours: `await (await (await import("/pkg/tokens/type2.js")).createTokenClient(${json({ issuers })}))
      .authorize(${json(header)}, ${json({ origin })})`,
    peer: `await (await import("/${BUNDLES}/${peer}.js"))
      .firstToken(${json(header)}, ${json(Object.values(issuers)[0]?.directory)})`,
    check: (token) => checkTokens(origin, [token]),
  };
}

export async function runColdJob(job: ColdJob, browser: Browser, site: string): Promise<Pair<number>> {
  const { ours, peer, check } = await job.programs(site);
  const run = (program: string): Promise<Run> =>
    inNewPage(browser, site, async (page) => {
      // The page's own start would otherwise share the cores.
      await sleep(400);
      const [result, milliseconds] = (await page.evaluate(`(async () => {
        const start = performance.now();
        return [${program}, performance.now() - start];
      })()`)) as [string, number];
      return { milliseconds, check: () => check(result) };
    });
  const [own, theirs]: [Run[], Run[]] = [[], []];
  while (own.length < PAGES) {
    own.push(await run(ours));
    theirs.push(await run(peer));
  }
  return { ours: await checkedMedian(own), peer: await checkedMedian(theirs) };
}
