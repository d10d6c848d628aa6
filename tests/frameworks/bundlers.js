// Bundlers that emit no files, so that the wasm must be in their output.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { files } from "../../www/server/http.ts";
import { serveDuring } from "../support/helpers.js";
import { assertPageWorks, DONE, withSandbox } from "./support/checks.js";
import { deploy, project, run } from "./support/workshop.js";

const FOR_A_PAGE = {
  "esbuild page.js --bundle --outfile=out/app.js": "",
  "esbuild page.js --bundle --format=esm --outfile=out/app.js": "module",
  "rollup page.js --plugin node-resolve --file out/app.js": "module",
  "rollup page.js --plugin node-resolve={browser:true} --file out/app.js": "module",
  "rollup page.js --plugin node-resolve={browser:true} --format iife --file out/app.js": "",
  "bun build page.js --outfile out/app.js": "module",
  "bun build page.js --production --outfile out/app.js": "module",
};

const FOR_A_SERVER = {
  "esbuild program.js --bundle --platform=node --outfile=out/app.cjs": "node app.cjs",
  "esbuild program.js --bundle --platform=node --format=esm --outfile=out/app.mjs": "node app.mjs",
  "esbuild program.js --bundle --platform=node --format=iife --outfile=out/app.js": "node app.js",
  "esbuild program.js --bundle --format=cjs --outfile=out/app.cjs": "node app.cjs",
  "rollup program.js --plugin node-resolve --format cjs --file out/app.cjs": "node app.cjs",
  "bun build program.js --target node --outfile out/app.mjs": "node app.mjs",
  "bun build program.js --target bun --outfile out/app.js": "bun app.js",
};

async function bundle(t, command) {
  const folder = await project("plain", { type: "module" });
  assert.doesNotMatch(await run(folder, command), /warn|\(!\)/i);
  return deploy(t, join(folder, "out"));
}

for (const [command, type] of Object.entries(FOR_A_PAGE)) {
  test(`a page from ${command}`, async (t) => {
    const output = await bundle(t, command);
    writeFileSync(join(output, "index.html"), `<!doctype html><script type="${type}" src="app.js"></script>`);
    await assertPageWorks(await serveDuring(t, () => files(output)));
  });
}

for (const [command, program] of Object.entries(FOR_A_SERVER)) {
  test(`a program from ${command}`, async (t) => {
    assert.equal(await run(await bundle(t, command), `${program} ${withSandbox("app:")}`), `${DONE}\n`);
  });
}

test("the condition veilkit-url keeps the wasm out of a bundle, for an app that gives it to init()", async (t) => {
  const folder = await project("plain", { type: "module" });
  await run(folder, "esbuild with-init.js --bundle --conditions=veilkit-url --outfile=out/app.js");
  await run(folder, "cp -r node_modules/veilkit/pkg/wasm out/static");
  writeFileSync(
    join(folder, "out/index.html"),
    '<!doctype html><script type="module" src="app.js"></script>',
  );
  await assertPageWorks(await serveDuring(t, () => files(join(folder, "out"))), { emitsFiles: true });
});
