// The packed tarball in a page, a Web Worker and a service worker, with no configuration for its wasm.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import * as vite8 from "vite";
import * as vite7 from "vite7";
import { bundle } from "../../webpack.config.js";
import { files, serve } from "../../www/server/http.ts";
import { install, pack } from "../support/project.js";
import { inEachBrowser, ROOT } from "../support/runtimes.js";

const tarball = pack();

async function serveFiles(folder) {
  const server = await serve(() => files(folder, "script-src 'self' 'unsafe-eval'"));
  after(server.close);
  return server.url;
}

async function withoutBundler(root) {
  const source = readFileSync(join(root, "jobs.js"), "utf8");
  writeFileSync(
    join(root, "jobs.js"),
    source.replace(/"veilkit\/([\w/]+)"/g, '"./node_modules/veilkit/pkg/$1.js"'),
  );
  return serveFiles(root);
}

const withWebpack = (mode) => async (root) => {
  const [entry, path] = [{ main: "./main.js", worker: "./worker.js" }, join(root, "dist")];
  // A module script has no `currentScript`, by which webpack would find its own place.
  await bundle({ mode, context: root, entry, output: { path, publicPath: "/" }, performance: false });
  cpSync(join(root, "index.html"), join(path, "index.html"));
  return serveFiles(path);
};

const inViteServer = (vite) => async (root) => {
  const server = await (
    await vite.createServer({ root, logLevel: "error", server: { host: "127.0.0.1", port: 0 } })
  ).listen();
  after(() => server.close());
  return server.resolvedUrls.local[0];
};

const inViteBuild = (vite) => async (root) => {
  const input = ["index.html", "worker.js"].map((name) => join(root, name));
  await vite.build({
    root,
    logLevel: "error",
    build: { rollupOptions: { input, output: { entryFileNames: "[name].js" } } },
  });
  return serveFiles(join(root, "dist"));
};

const apps = [];
for (const [name, build] of Object.entries({
  "no bundler": withoutBundler,
  "webpack 5 in development": withWebpack("development"),
  "webpack 5 in production": withWebpack("production"),
  "Vite 7 in development": inViteServer(vite7),
  "Vite 8 in development": inViteServer(vite8),
  "Vite 7 in production": inViteBuild(vite7),
  "Vite 8 in production": inViteBuild(vite8),
})) {
  const root = install(name.replaceAll(" ", "-"), tarball);
  cpSync(join(ROOT, "tests/install/app"), root, { recursive: true });
  apps.push({ name, url: await build(root) });
}

inEachBrowser("the packed tarball", (open) => {
  for (const { name, url } of apps) {
    test(`works with ${name}`, { timeout: 120_000 }, async (t) => {
      const page = await open(url);
      t.after(() => page.close());
      await page.waitForFunction(() => globalThis.places);
      const type = name.startsWith("webpack") ? "classic" : "module";
      for (const place of ["page", "worker", "serviceWorker"]) {
        const outcome = await page.evaluate((place, type) => places[place]("/worker.js", type), place, type);
        assert.equal(outcome, "42 200 200 ccf ccf-json", place);
      }
    });
  }
});
