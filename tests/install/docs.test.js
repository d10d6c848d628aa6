// Type-checks every code sample of the README and the docs against the installed package.
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { install, pack, run, tool } from "../support/project.js";
import { ROOT } from "../support/runtimes.js";

const project = install("samples", pack());
const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];

/** The blocks of a language, each with a name that tells its page and line. */
const samples = (language) =>
  pages.flatMap((page) => {
    const text = readFileSync(join(ROOT, page), "utf8");
    return [...text.matchAll(RegExp(`^\`\`\`(?:${language})\n(.*?)^\`\`\``, "gms"))].map((block) => ({
      name: `${page.replace(/\W/g, "-")}-${text.slice(0, block.index).split("\n").length}`,
      code: block[1],
    }));
  });

test("every sample compiles", () => {
  const all = samples("js|ts");
  assert.ok(all.length >= 10);
  for (const { name, code } of all) writeFileSync(join(project, `${name}.mts`), code);
  cpSync(join(ROOT, "tests/install/given.d.ts"), join(project, "given.d.ts"));
  const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  assert.equal(
    run(project, tool("tsc"), ...options, "given.d.ts", ...all.map(({ name }) => `${name}.mts`)),
    "",
  );
});

test("the samples of docs/testing.md pass as the tests that they are", () => {
  const tests = samples("js").filter(({ name }) => name.startsWith("docs-testing"));
  assert.ok(tests.length >= 3);
  for (const { name, code } of tests) {
    writeFileSync(join(project, `${name}.mjs`), `import assert from "node:assert/strict";\n${code}`);
    assert.match(code, /assert\./);
    run(project, "node", `${name}.mjs`);
  }
});

test("the manifest in docs/extensions.md asks for what the example's does", () => {
  const [sample] = samples("json").map(({ code }) => JSON.parse(code));
  const example = JSON.parse(readFileSync(join(ROOT, "examples/extension/manifest.json"), "utf8"));
  assert.deepEqual(
    sample.permissions,
    example.permissions.filter((name) => name !== "storage"),
  );
  for (const key of ["background", "content_security_policy"]) assert.deepEqual(sample[key], example[key]);
});

test("every test that docs/conformance.md names is there", () => {
  const named = [
    ...readFileSync(join(ROOT, "docs/conformance.md"), "utf8").matchAll(/`([\w/-]+)`: "([^"]+)"/g),
  ];
  assert.ok(named.length >= 30);
  for (const [, file, title] of named) {
    assert.ok(readFileSync(join(ROOT, `tests/${file}.test.js`), "utf8").includes(title), `${file}: ${title}`);
  }
});
