import { mock } from "node:test";
import { createTask, memoryStore } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { createTelemetry } from "veilkit/telemetry";

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
export const START = Date.UTC(2030, 0, 1);

/** What `Date.now` gives, to the sandbox too. */
export const clock = { now: START };
mock.method(Date, "now", () => clock.now);

export const sandbox = await createSandbox();

/** The ID and the time, in milliseconds, of a dap-09 report. */
export function headerOf(body) {
  const bytes = Buffer.from(body);
  return { id: bytes.toString("hex", 0, 16), time: 1000 * Number(bytes.readBigUInt64BE(16)) };
}

/** An app with one metric, "m", and a period of a day. Each `open` stands for one of its pages. */
export async function newApp(vdaf, metric, { draft, ...shared } = {}) {
  clock.now = START;
  const setup = await sandbox.addTask(vdaf, { draft });
  const app = {
    setup,
    store: memoryStore(),
    hasConsent: true,
    requests: [],
    /** May answer in a server's place. */
    intercept: () => undefined,
    uploads: () => app.requests.filter(({ body }) => body),
    collect: (options) => sandbox.collect(setup.id, options),
    async fetch(url, init) {
      app.requests.push({ at: clock.now, url, ...init, headers: [...new Headers(init.headers)] });
      return (await app.intercept(url, init)) ?? sandbox.fetch(url, init);
    },
    async open({ store = app.store, fetch = app.fetch, periodSeconds = DAY / 1000, ...changes } = {}) {
      const task = await createTask({ ...setup, store, fetch, retries: 0, ...shared });
      const metrics = { m: { task, ...metric, ...changes } };
      return createTelemetry({ metrics, periodSeconds, consent: () => app.hasConsent });
    },
  };
  return app;
}

/** Waits for the moment that the telemetry names, and gives what became of the metric then. */
export async function tickWhenDue(telemetry) {
  clock.now = Math.max(clock.now, await telemetry.nextAt());
  return (await telemetry.tick()).flushed.m;
}

/** Ticks at each moment that the telemetry names before `end`. */
export async function runUntil(telemetry, end) {
  while ((await telemetry.nextAt()) < end) await tickWhenDue(telemetry);
  clock.now = end;
}
