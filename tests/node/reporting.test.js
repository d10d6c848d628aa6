// `keepReporting` before a double of the browser. tests/browser has it in real ones.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { keepReporting } from "veilkit/extension";
import { clock, DAY, newApp, START, tickWhenDue } from "../support/telemetry.js";

const ALARM = "veilkit/report";

/** Starts a background script, and gives its listeners. `alarms` outlives it. */
async function startScript(alarms, options) {
  const listeners = {};
  const event = (name) => ({ addListener: (listener) => Object.assign(listeners, { [name]: listener }) });
  globalThis.chrome = {
    alarms: {
      get: async (name) => alarms.get(name),
      create: async (name, alarm) => alarms.set(name, alarm),
      onAlarm: event("alarm"),
    },
    runtime: { onStartup: event("startup"), onInstalled: event("installed") },
  };
  keepReporting({ onError: assert.ifError, ...options });
  await setImmediate();
  return listeners;
}

async function newExtension() {
  const app = await newApp({ type: "count" }, { cover: 0, combine: "sum" });
  const telemetry = await app.open();
  return { app, telemetry, alarms: new Map(), options: { telemetry: () => telemetry } };
}

test("a script that is woken sends nothing and leaves the alarm, though a report is overdue", async () => {
  const { app, telemetry, alarms, options } = await newExtension();
  await startScript(alarms, options);
  const alarm = alarms.get(ALARM);
  clock.now += 3 * DAY;
  const listeners = await startScript(alarms, { telemetry: assert.fail });
  listeners.alarm({ name: "another" });
  await telemetry.record("m", true);
  assert.deepEqual(app.requests, []);
  assert.equal(alarms.get(ALARM), alarm);

  (await startScript(alarms, options)).alarm({ name: ALARM });
  while (alarms.get(ALARM) === alarm) await setImmediate();
  assert.equal((await app.collect()).aggregate, 1n);
  assert.equal(alarms.get(ALARM).when, +(await telemetry.nextAt()));
});

test("an alarm that was dropped or is astray is set to the stored time", async () => {
  const { app, telemetry, alarms, options } = await newExtension();
  await tickWhenDue(telemetry);
  [clock.now, app.requests] = [START, []];
  const when = +(await telemetry.nextAt());
  const listeners = await startScript(alarms, options);
  assert.equal(alarms.get(ALARM).when, when);
  for (const name of ["startup", "installed"]) {
    alarms.set(ALARM, { when: when + 900 * DAY });
    listeners[name]();
    await setImmediate();
    assert.equal(alarms.get(ALARM).when, when);
  }
  assert.deepEqual(app.requests, []);
});

test("a script that fails leaves an alarm that repeats, so that no event has to set it", async () => {
  const [alarms, errors] = [new Map(), []];
  await startScript(alarms, {
    telemetry: () => Promise.reject("no"),
    onError: (error) => errors.push(error),
  });
  assert.deepEqual([errors, alarms.get(ALARM).periodInMinutes], [["no"], 5]);
  assert.throws(() => keepReporting({ telemetry: {} }), /telemetry must be a function/);
});
