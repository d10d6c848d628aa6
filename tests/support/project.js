// Empty projects that install the package as users do, on a PATH that has no Rust.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { ROOT } from "./runtimes.js";

const scratch = mkdtempSync(join(tmpdir(), "veilkit-install-"));
after(() => rmSync(scratch, { recursive: true }));

export function folder(name) {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

const bin = folder("bin");
for (const name of ["node", "npm", "git", "sh", "basename", "sed", "uname"]) {
  symlinkSync(execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim(), join(bin, name));
}
// Offline and with an empty cache, so that any dependency, even a development one, would fail.
const env = { PATH: bin, HOME: folder("home"), npm_config_offline: "true" };

export function run(cwd, program, ...words) {
  try {
    return execFileSync(program, words, { cwd, env, encoding: "utf8", stdio: "pipe" });
  } catch ({ message, stdout }) {
    assert.fail(`${message}\n${stdout}`);
  }
}

export const tool = (name) => join(ROOT, "node_modules", name === "tsc" ? "typescript/bin" : ".bin", name);

export const pack = () =>
  join(scratch, run(ROOT, "npm", "pack", "--silent", "--pack-destination", scratch).trim());

export function install(name, source) {
  const project = folder(name);
  writeFileSync(join(project, "package.json"), "{}");
  run(project, "npm", "install", source);
  assert.deepEqual(
    readdirSync(join(project, "node_modules")).filter((entry) => entry[0] !== "."),
    ["veilkit"],
  );
  return project;
}
