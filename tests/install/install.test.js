// The package as users get it: in an empty project, on a PATH that has no Rust.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT } from "../support/runtimes.js";

const scratch = mkdtempSync(join(tmpdir(), "veilkit-install-"));
after(() => rmSync(scratch, { recursive: true }));

function folder(name) {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

const bin = folder("bin");
for (const tool of ["node", "npm", "git", "sh", "basename", "sed", "uname"]) {
  symlinkSync(execFileSync("sh", ["-c", `command -v ${tool}`], { encoding: "utf8" }).trim(), join(bin, tool));
}
// Offline and with an empty cache, so that any dependency, even a development one, would fail.
const env = { PATH: bin, HOME: folder("home"), npm_config_offline: "true" };
const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, env, encoding: "utf8", stdio: "pipe" });

function installAndRun(name, source) {
  const project = folder(name);
  writeFileSync(join(project, "package.json"), "{}");
  run(project, "npm", "install", source);
  assert.deepEqual(
    readdirSync(join(project, "node_modules")).filter((entry) => entry[0] !== "."),
    ["veilkit"],
  );

  cpSync(join(ROOT, "tests/install/jobs.mts"), join(project, "jobs.mts"));
  run(
    project,
    join(ROOT, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "jobs.mts",
  );
  assert.equal(run(project, "node", "jobs.mjs"), "42 invalidArgument 43 200 2.1 1\n");
  assert.match(run(project, "npm", "exec", "--", "veilkit", "--help"), /Usage: veilkit verify/);
}

test("from npm pack's tarball, it does its jobs", () => {
  const tarball = run(ROOT, "npm", "pack", "--silent", "--pack-destination", scratch).trim();
  installAndRun("from-tarball", join(scratch, tarball));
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
  installAndRun("from-git", `git+${pathToFileURL(repository)}`);
});

test("pkg/ names no path of the machine that built it", () => {
  const paths = readdirSync(join(ROOT, "pkg"), { recursive: true }).filter((path) => /\.\w+$/.test(path));
  assert.ok(paths.length > 0);
  for (const path of paths) {
    const content = readFileSync(join(ROOT, "pkg", path), "latin1");
    for (const local of [join(ROOT, "src"), "/usr/", ".cargo", ".rustup"]) {
      assert.ok(!content.includes(local), `pkg/${path} contains ${local}`);
    }
  }
});
