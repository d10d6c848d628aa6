// The package as users get it: in an empty project, on a PATH that has no Rust.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { folder, install, pack, run, tool } from "../support/project.js";
import { ROOT } from "../support/runtimes.js";

const ENTRY_POINTS = [
  "dap",
  "extension",
  "node",
  "ohttp",
  "receipts",
  "sandbox",
  "telemetry",
  "tokens",
  "tokens/type2",
];
const tarball = pack();

function assertDoesItsJobs(project) {
  cpSync(join(ROOT, "tests/install/jobs.mts"), join(project, "jobs.mts"));
  run(project, tool("tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "jobs.mts");
  assert.equal(run(project, "node", "jobs.mjs"), "42 invalidArgument 43 200 200 2.1 1\n");
  assert.match(run(project, "npm", "exec", "--", "veilkit", "--help"), /Usage: veilkit verify/);
}

test("from npm pack's tarball, it does its jobs", () => {
  assertDoesItsJobs(install("from-tarball", tarball));
});

test("from a git URL, it does its jobs", () => {
  // The work tree, with the pkg/ that was just built, as if it were committed.
  const repository = folder("repository");
  const skipped = /\/(\.git|node_modules|target)$/;
  cpSync(ROOT, repository, { recursive: true, filter: (path) => !skipped.test(path) });
  const git = (...words) =>
    run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", ...words);
  git("init");
  git("add", ".");
  git("commit", "--message", "The work tree");
  assert.ok(existsSync(join(repository, "Cargo.toml")));
  assertDoesItsJobs(install("from-git", `git+${pathToFileURL(repository)}`));
});

test("publint and are-the-types-wrong find nothing", () => {
  assert.match(run(ROOT, tool("publint"), tarball, "--strict"), /All good/);
  // It exits with a failure at any problem.
  assert.match(run(ROOT, tool("attw"), tarball), /veilkit\/extension/);
});

test("it has one type file for each entry point, and a source map for each script", () => {
  const folder = join(install("its-files", tarball), "node_modules/veilkit/pkg");
  const paths = readdirSync(folder, { recursive: true });
  const types = paths.filter((path) => path.endsWith(".d.ts"));
  assert.deepEqual(types.sort(), [...ENTRY_POINTS, "index"].map((name) => `${name}.d.ts`).sort());
  for (const script of ENTRY_POINTS.flatMap((name) => [`${name}.js`, `esm/${name}.js`, `cjs/${name}.cjs`])) {
    const { sources, sourcesContent } = JSON.parse(readFileSync(join(folder, `${script}.map`)));
    assert.ok(
      sources.some((path) => path.endsWith(".ts")),
      script,
    );
    assert.equal(sourcesContent.filter(Boolean).length, sources.length);
  }
});

test("on a server, importing does nothing until a call", () => {
  const program = `
    const fail = () => process.exit(3);
    const watched = ["fetch", "WebAssembly", "indexedDB", "crypto", "chrome", "navigator", "setTimeout"];
    for (const name of watched) Object.defineProperty(globalThis, name, { get: fail });
    process.getBuiltinModule = fail;
    const before = Object.keys(globalThis).length;
    for (const name of ${JSON.stringify(ENTRY_POINTS)}) await import("veilkit/" + name);
    console.log(Object.keys(globalThis).length - before);`;
  assert.equal(run(install("on-a-server", tarball), "node", "--input-type=module", "--eval", program), "0\n");
});

test("pkg/ names no path of the machine that built it", () => {
  const paths = readdirSync(join(ROOT, "pkg"), { recursive: true }).filter((path) => /\.\w+$/.test(path));
  assert.ok(paths.length > 0);
  for (const path of paths) {
    const content = readFileSync(join(ROOT, "pkg", path), "latin1");
    for (const local of [join(ROOT, "src"), "/usr/lib", "/usr/src", ".cargo", ".rustup"]) {
      assert.ok(!content.includes(local), `pkg/${path} contains ${local}`);
    }
  }
});
