// A folder outside the repository with the users' tools, and projects in it that install the tarball.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { serve } from "../../../cli/sandbox/serve.ts";
import { ROOT } from "../../support/runtimes.js";

const SOURCES = join(ROOT, "tests/frameworks/projects");
/** Most of these tools need a newer Node than veilkit does. */
const NODE = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-" : ""}${process.platform}-${process.arch}@24.23.0`;

const kept = process.env.VEILKIT_WORKSHOP;
const workshop = kept ?? mkdtempSync(join(tmpdir(), "veilkit-frameworks-"));
if (!kept) after(() => rmSync(workshop, { recursive: true }));

const bins = ["newer-node/node_modules/.bin", "node_modules/.bin"].map((path) => join(workshop, path));
const { NODE_TEST_CONTEXT: _, ...inherited } = process.env;
const environment = {
  ...inherited,
  PATH: [...bins, process.env.PATH].join(delimiter),
  // No tool may report to its maker.
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NG_CLI_ANALYTICS: "false",
  NUXT_TELEMETRY_DISABLED: "1",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_SEND_METRICS: "false",
};

/** Runs a command line without a shell, and gives what it printed. */
export async function run(cwd, command, variables) {
  const [program, ...words] = Array.isArray(command) ? command : command.split(" ");
  const running = promisify(execFile)(program, words, { cwd, env: { ...environment, ...variables } });
  const { stdout, stderr } = await running.catch((error) => assert.fail(`${error.message}\n${error.stdout}`));
  return stdout + stderr;
}

if (!existsSync(join(workshop, "newer-node"))) {
  mkdirSync(workshop, { recursive: true });
  for (const name of [".npmrc", "package.json", "package-lock.json"])
    cpSync(join(SOURCES, name), join(workshop, name));
  await run(workshop, `npm install --prefix newer-node --prefer-offline ${NODE}`);
  await run(workshop, "npm ci --prefer-offline");
}
const tarball = join(
  workshop,
  (await run(ROOT, ["npm", "pack", "--silent", "--pack-destination", workshop])).trim(),
);

/** A fresh copy of a project, with veilkit among its dependencies, or with `--save-dev` the others. */
export async function project(name, { type, save = "--save" } = {}) {
  const folder = join(workshop, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  if (existsSync(join(SOURCES, name))) cpSync(join(SOURCES, name), folder, { recursive: true });
  cpSync(join(SOURCES, "jobs.js"), join(folder, "jobs.js"));
  writeFileSync(
    join(folder, "package.json"),
    JSON.stringify({ name: `${name}-app`, version: "1.0.0", type }),
  );
  await run(folder, ["npm", "install", "--offline", "--no-package-lock", save, tarball]);
  return folder;
}

/** A copy of a build's output where no `node_modules` is above it, as on the machine that it is deployed to. */
export function deploy(t, output) {
  const folder = mkdtempSync(join(tmpdir(), "veilkit-deployed-"));
  t.after(() => rmSync(folder, { recursive: true }));
  cpSync(output, folder, { recursive: true, verbatimSymlinks: true });
  return folder;
}

/** Runs a server that reads its address from the environment until the test ends, and gives its URL. */
export async function start(t, cwd, command) {
  const probe = await serve(() => assert.fail);
  await probe.close();
  const address = { HOST: "127.0.0.1", HOSTNAME: "127.0.0.1", PORT: new URL(probe.url).port };
  const [program, ...words] = command.split(" ");
  // In a process group of its own, which takes its children with it.
  const server = spawn(program, words, { cwd, env: { ...environment, ...address }, detached: true });
  let log = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += text));
  const exited = once(server, "exit");
  t.after(async () => {
    if (server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await exited;
  });
  for (let tries = 0; !(await fetch(probe.url).catch(() => false)); tries++) {
    assert.ok(server.exitCode === null && tries < 600, `${command} did not start:\n${log}`);
    await sleep(200);
  }
  return probe.url;
}
