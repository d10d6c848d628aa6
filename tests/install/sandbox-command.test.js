import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { serveDuring } from "../support/helpers.js";
import { install, pack, run } from "../support/project.js";

const project = install("with-sandbox", pack());
const COMMAND = join(project, "node_modules/.bin/veilkit");

async function start(t, ...words) {
  const server = spawn(COMMAND, ["sandbox", ...words]);
  t.after(() => server.kill());
  const [url, snippet] = `${await once(server.stdout, "data")}`.split(/\n(.*)/s);
  return { url, snippet };
}

test("it prints its URL, and a snippet that works as pasted", async (t) => {
  const { url, snippet } = await start(t, "--port", "0");
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+$/);
  writeFileSync(join(project, "try.mjs"), snippet);
  for (const total of [1, 2]) {
    assert.equal(run(project, "node", "try.mjs"), `total: ${total}\nstatus: 200\nrecorded: hello\n`);
  }
});

test("without a port, a second one finds its own", async (t) => {
  assert.notEqual((await start(t)).url, (await start(t)).url);
});

test("a port that is taken or wrong gets a plain answer", async (t) => {
  const taken = new URL(await serveDuring(t, () => assert.fail)).port;
  for (const [words, status, message] of [
    [["--port", taken], 1, /^Port \d+ is taken\. Choose another with --port\.\n$/],
    [["--port", "65536"], 2, /from 0 to 65535/],
    [["--port", "80a"], 2, /from 0 to 65535/],
    [["--host"], 2, /Usage: veilkit sandbox/],
  ]) {
    const outcome = spawnSync(COMMAND, ["sandbox", ...words], { encoding: "utf8" });
    assert.equal(outcome.status, status);
    assert.match(outcome.stderr, message);
  }
});
