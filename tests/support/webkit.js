// WebKitGTK over plain WebDriver, behind the few of Puppeteer's calls that the page tests use.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { serve } from "../../cli/sandbox/serve.ts";

/** Another process may take the port or the display between our finding it free and using it. */
export const launchWebKit = () => launch().catch(launch).catch(launch);

async function launch() {
  const probe = await serve(() => assert.fail);
  await probe.close();
  const words = ["-a", "WebKitWebDriver", "--host=127.0.0.1", `--port=${new URL(probe.url).port}`];
  // In a process group of its own, with its display and its browser.
  const driver = spawn("xvfb-run", words, { detached: true, stdio: "ignore" });
  const exited = once(driver, "exit");
  await once(driver, "spawn");
  const stop = async () => {
    if (driver.exitCode === null) process.kill(-driver.pid, "SIGTERM");
    await exited;
  };
  try {
    await until(() => {
      assert.equal(driver.exitCode, null, "WebKit's driver has ended");
      return fetch(`${probe.url}/status`).catch(() => false);
    }, 30);
    const { sessionId } = await command(`${probe.url}/session`, { capabilities: { alwaysMatch: {} } });
    const session = new Session(`${probe.url}/session/${sessionId}`);
    return { newPage: () => session.newPage(), close: () => session.end().finally(stop) };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function command(url, body, method = "POST") {
  const response = await fetch(url, { method, body: JSON.stringify(body) });
  const { value } = await response.json();
  assert.ok(response.ok, `${value?.error}: ${value?.message}`);
  return value;
}

async function until(condition, seconds = 120) {
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(20)) {
    const value = await condition();
    if (value) return value;
  }
  assert.fail(`never true: ${condition}`);
}

/** WebDriver speaks to one window at a time, so commands take turns. */
class Session {
  #url;
  #first;
  #turn = Promise.resolve();

  constructor(url) {
    this.#url = url;
  }

  async newPage() {
    // The first window stays empty, as the session would end with its last.
    this.#first ??= command(`${this.#url}/window`, undefined, "GET");
    const { handle } = await this.in(await this.#first, "window/new", { type: "tab" });
    return new Page((...request) => this.in(handle, ...request));
  }

  in(handle, path, body, method) {
    const outcome = this.#turn.then(async () => {
      await command(`${this.#url}/window`, { handle });
      return command(`${this.#url}/${path}`, body, method);
    });
    this.#turn = outcome.catch(() => {});
    return outcome;
  }

  end() {
    return command(this.#url, undefined, "DELETE");
  }
}

class Page {
  #send;
  #calls = 0;
  #isClosed = false;

  constructor(send) {
    this.#send = send;
  }

  goto = (url) => this.#navigate("url", { url });
  reload = () => this.#navigate("refresh", {});
  isClosed = () => this.#isClosed;
  waitForFunction = (condition) => until(() => this.evaluate(`Boolean((${condition})())`));

  /** The driver may answer before the new page has run its modules, or has even begun. */
  async #navigate(...request) {
    const execute = (script) => this.#send("execute/sync", { script, args: [] });
    await execute("globalThis.isLeft = true");
    await this.#send(...request);
    await until(() =>
      execute('return !globalThis.isLeft && document.readyState === "complete"').catch(() => false),
    );
  }

  async close() {
    this.#isClosed = true;
    await this.#send("window", undefined, "DELETE");
  }

  /** Starts the work and then polls, so that other tabs can work meanwhile. */
  async evaluate(action, ...values) {
    const expression = typeof action === "string" ? action : `(${action})(...${JSON.stringify(values)})`;
    const slot = `globalThis.outcome${this.#calls++}`;
    const execute = (script) => this.#send("execute/sync", { script, args: [] });
    await execute(`(async () => (${expression}))()
      .then((value) => JSON.stringify({ value }))
      .catch((error) => JSON.stringify({ error: String(error) }))
      .then((outcome) => { ${slot} = outcome; });`);
    const { value, error } = JSON.parse(await until(() => execute(`return ${slot}`)));
    if (error) throw new Error(error);
    return value;
  }
}
