import type { Flushed } from "../dap/types.js";
import { call, VeilkitError } from "../error.js";
import { abortable, soleSignal, withController } from "../host/abort.js";
import { Lock } from "../host/lock.js";
import * as wasm from "../wasm/telemetry.js";
import { openMetrics } from "./metrics.js";
import type { Reporter } from "./reporter.js";
import { startTimer } from "./timer.js";
import type { Telemetry, TelemetryOptions, Ticked } from "./types.js";

/** Why sending was cut short, where that is no failure. */
const ERASED = Symbol();

export function openTelemetry(options: TelemetryOptions): Telemetry {
  const reporters = openMetrics(options);
  const { consent } = options;
  /** Keeps values and erasures in the order of their calls. */
  const changing = new Lock();
  /** Each ends the sending of one metric. */
  const aborts = new Set<(reason: unknown) => void>();

  async function hasConsent(): Promise<boolean> {
    const answer = await consent();
    if (typeof answer === "boolean") return answer;
    throw new VeilkitError("invalidArgument", "consent must give true or false");
  }

  /** One metric's failure is told only when the others are done. */
  async function forEach<T>(work: (reporter: Reporter, name: string) => Promise<T>): Promise<T[]> {
    const working = Array.from(reporters, ([name, reporter]) => work(reporter, name));
    await Promise.allSettled(working);
    return Promise.all(working);
  }

  function stopSending(): void {
    for (const abort of aborts) abort(ERASED);
  }

  async function erase(keepsCap: boolean): Promise<void> {
    stopSending();
    await forEach((reporter) => reporter.erase(keepsCap));
  }

  async function nextAt(): Promise<Date> {
    const isAllowed = await hasConsent();
    if (!isAllowed) stopSending();
    return new Date(1000 * Math.min(...(await forEach((reporter) => reporter.plan(isAllowed)))));
  }

  async function sendDue(reporter: Reporter, signal: AbortSignal | undefined): Promise<Flushed | undefined> {
    try {
      return await withController(signal, (signal, abort) => {
        aborts.add(abort);
        return reporter.sendDue(hasConsent, signal).finally(() => aborts.delete(abort));
      });
    } catch (error) {
      if (error === ERASED) return undefined;
      throw error;
    }
  }

  async function tick(options?: { signal?: AbortSignal }): Promise<Ticked> {
    const signal = soleSignal(options);
    const outcomes = await forEach(async (reporter, name) => [name, await sendDue(reporter, signal)]);
    const flushed = Object.fromEntries(outcomes.filter(([, outcome]) => outcome));
    return { nextAt: await abortable(nextAt(), signal), flushed };
  }

  return {
    async record(name, measurement) {
      const reporter = reporters.get(name);
      if (!reporter) {
        throw new VeilkitError(
          "invalidArgument",
          `the metric must be one of ${[...reporters.keys()].join(", ")}`,
        );
      }
      const value = reporter.read(measurement);
      const keep = async (): Promise<void> => ((await hasConsent()) ? reporter.record(value) : erase(true));
      await changing.run(undefined, keep).finally(() => value.fill(0));
    },
    tick,
    nextAt,
    start: (options) => startTimer(tick, options),
    async erase(options = {}) {
      const keepsCap = call(() => wasm.keepsCap(options));
      await changing.run(undefined, () => erase(keepsCap));
    },
  };
}
