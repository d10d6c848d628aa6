// Type-checks every code sample of the README and the docs against the installed package.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { install, pack, run, tool } from "../support/project.js";
import { ROOT } from "../support/runtimes.js";
import { samples } from "../support/samples.js";

const project = install("samples", pack());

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
  const tests = samples("js", ["docs/testing.md"]);
  assert.ok(tests.length >= 3);
  for (const { name, code } of tests) {
    writeFileSync(join(project, `${name}.mjs`), `import assert from "node:assert/strict";\n${code}`);
    assert.match(code, /assert\./);
    run(project, "node", `${name}.mjs`);
  }
});

test("the last sample of docs/ohttp.md prints who saw the upload", () => {
  const { name, code } = samples("js", ["docs/ohttp.md"]).at(-1);
  writeFileSync(join(project, `${name}.mjs`), code);
  assert.equal(run(project, "node", `${name}.mjs`), `${code.match(/; \/\/ (.*)$/m)[1]}\n`);
});

for (const page of ["README.md", "docs/getting-started.md"]) {
  test(`each sample of ${page} runs as it is written, and prints what its comments say`, () => {
    const programs = samples("js", [page]);
    assert.ok(programs.length >= 3);
    for (const { name, code } of programs) {
      writeFileSync(join(project, `${name}.mjs`), code);
      const promised = [...code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`);
      assert.ok(promised.length > 0, name);
      assert.equal(run(project, "node", `${name}.mjs`), promised.join(""), name);
    }
  });
}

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
