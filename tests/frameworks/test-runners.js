import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { samples } from "../support/samples.js";
import { project, run } from "./support/workshop.js";

for (const environment of ["node", "jsdom"]) {
  test(`Jest under ${environment}`, async () => {
    assert.match(await run(await project("jest"), `jest --env ${environment}`), /Tests: +5 passed, 5 total/);
  });

  test(`Jest under ${environment}, on this Node`, async () => {
    const command = [process.execPath, "../node_modules/jest/bin/jest.js", "--env", environment];
    assert.match(await run(await project("jest"), command), /Tests: +5 passed, 5 total/);
  });
}

test("Vitest under jsdom, with the samples of docs/testing.md", async () => {
  const [folder, tests] = [await project("vitest", { type: "module" }), samples("js", ["docs/testing.md"])];
  assert.ok(tests.some(({ code }) => code.includes("new Blob")));
  for (const { name, code } of tests) {
    const [imports, body] = code.split(/(?<=;)\n\n(.*)/s);
    const frame = ['import assert from "node:assert/strict";', 'import { test } from "vitest";', imports];
    writeFileSync(
      join(folder, `${name}.spec.js`),
      `${frame.join("\n")}\ntest("it", async () => {\n${body}});`,
    );
  }
  const log = await run(folder, "vitest run --environment jsdom --testTimeout 60000", { NO_COLOR: "1" });
  assert.match(log, RegExp(`Tests +${tests.length} passed`));
});
