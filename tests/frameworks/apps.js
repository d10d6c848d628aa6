// The frameworks, each with its default settings.
import { join } from "node:path";
import { test } from "node:test";
import { files } from "../../www/server/http.ts";
import { serveDuring } from "../support/helpers.js";
import { assertPageWorks, assertRouteWorks } from "./support/checks.js";
import { deploy, project, run, start } from "./support/workshop.js";

for (const [bundler, emitsFilesInDevelopment] of [
  ["turbopack", false],
  ["webpack", true],
]) {
  for (const EXTERNAL of ["", "yes"]) {
    test(`Next with ${bundler}, standalone${EXTERNAL && ", with veilkit external"}`, async (t) => {
      const folder = await project("next");
      await run(folder, `next build --${bundler}`, { EXTERNAL });
      await run(folder, "cp -r .next/static .next/standalone/next/.next");
      const url = await start(t, deploy(t, join(folder, ".next/standalone")), "node next/server.js");
      await assertPageWorks(url, { emitsFiles: true });
      await assertRouteWorks(`${url}/api`);
      await assertRouteWorks(`${url}/edge`);
    });
  }

  test(`Next's development server with ${bundler}`, async (t) => {
    const url = await start(t, await project("next"), `next dev --${bundler} --hostname 127.0.0.1`);
    await assertRouteWorks(`${url}/api`);
    await assertPageWorks(url, { emitsFiles: emitsFilesInDevelopment });
  });
}

test("Nuxt", async (t) => {
  const folder = await project("nuxt", { type: "module" });
  await run(folder, "nuxt build");
  const url = await start(t, deploy(t, join(folder, ".output")), "node server/index.mjs");
  await assertPageWorks(url, { emitsFiles: true });
  await assertRouteWorks(`${url}/api`);
});

test("SvelteKit, with veilkit as a development dependency", async (t) => {
  const folder = await project("sveltekit", { type: "module", save: "--save-dev" });
  await run(folder, "vite build");
  const url = await start(t, deploy(t, join(folder, "build")), "node index.js");
  await assertPageWorks(url, { emitsFiles: true });
  await assertRouteWorks(`${url}/api`);
});

test("Angular", async (t) => {
  const folder = await project("angular");
  await run(folder, "ng build");
  await assertPageWorks(await serveDuring(t, () => files(join(folder, "dist/app/browser"))));
});
