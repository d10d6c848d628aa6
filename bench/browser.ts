// The comparisons in Chromium, and the time to a first report in a cold page.
import { fileURLToPath } from "node:url";
import { type BuildOptions, build } from "esbuild";
import type { Browser } from "puppeteer-core";
import { createSandbox, type Sandbox } from "veilkit/sandbox";
import { type Handler, serve } from "../cli/sandbox/serve.ts";
import { BROWSERS } from "../tests/support/browsers.ts";
import { files } from "../www/server/http.ts";
import type { Sample } from "./jobs/index.ts";
import { median, type Result } from "./measure.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const COLD_JOB = "cold page to first count report";
const COLD_PAGES = 15;

const IMPORTS = Object.fromEntries(
  ["dap", "tokens", "receipts", "sandbox"].map((name) => [`veilkit/${name}`, `/pkg/${name}.js`]),
);
const PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script>`;

export async function inChromium(
  sample: Sample | undefined,
  only: string,
): Promise<{ version: string; results: Result[] }> {
  const common: BuildOptions = {
    bundle: true,
    format: "esm",
    minify: true,
    outdir: `${ROOT}target/bench`,
    absWorkingDir: ROOT,
    ignoreAnnotations: true,
  };
  await build({
    ...common,
    entryPoints: { jobs: "bench/jobs/index.ts", divviup: "@divviup/dap" },
    external: ["veilkit/*"],
  });

  let sandbox: Sandbox | undefined;
  const server = await serve(async (url) => {
    sandbox = await createSandbox({ url });
    return site(sandbox);
  });
  const browser = await BROWSERS.Chromium({ protocolTimeout: 600_000 });
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    const results = (await page.evaluate(`(async () => {
      const prio = await import("/target/bench/prio.js");
      await prio.default({ module_or_path: await WebAssembly.compileStreaming(fetch("/target/bench/prio_bg.wasm")), guard: Object });
      return (await import("/target/bench/jobs.js")).runJobs(prio, ${JSON.stringify(sample)}, ${JSON.stringify(only)});
    })()`)) as Result[];
    await page.close();
    if (sandbox && COLD_JOB.includes(only)) results.push(await coldStart(browser, server.url, sandbox));
    return { version: await browser.version(), results };
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

/** The page is isolated, so that its clock is fine enough. */
function site(sandbox: Sandbox): Handler {
  const headers = {
    "content-type": "text/html",
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
  };
  return (request) => {
    const { pathname } = new URL(request.url);
    if (pathname === "/") return new Response(PAGE, { headers });
    return /^\/(leader|helper)\//.test(pathname) ? sandbox.fetch(request) : files(ROOT)(request);
  };
}

/** From the import to an encoded report, with default options and the keys to fetch, in a fresh profile. */
async function coldStart(browser: Browser, url: string, sandbox: Sandbox): Promise<Result> {
  const parameters = JSON.stringify(await sandbox.addTask({ type: "count" }));
  const ours = `await (await (await import("/pkg/dap.js")).createTask(${parameters})).createReport(true)`;
  const peer = `const { Task } = await import("/target/bench/divviup.js");
    (await new Task({ ...${parameters}, type: "count" }).generateReport(true)).encode()`;

  async function time(program: string): Promise<number> {
    const context = await browser.createBrowserContext();
    const page = await context.newPage();
    await page.goto(url);
    // The browser's own start would otherwise share the cores.
    await new Promise((resolve) => setTimeout(resolve, 500));
    const timing = `(async () => { const start = performance.now(); ${program}; return performance.now() - start; })()`;
    return page
      .evaluate(timing)
      .then(Number)
      .finally(() => context.close());
  }
  const [own, theirs]: [number[], number[]] = [[], []];
  while (own.length < COLD_PAGES) {
    own.push(await time(ours));
    theirs.push(await time(peer));
  }
  return { job: COLD_JOB, ours: median(own), peerName: "@divviup/dap, bundled", peer: median(theirs) };
}
