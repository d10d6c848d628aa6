import { INTERNALS, type TaskInternals } from "../dap/internals.js";
import { call, hasCode, VeilkitError } from "../error.js";
import { Records } from "../host/records.js";
import * as wasm from "../wasm/telemetry.js";
import { Reporter, TIMEOUT_SECONDS } from "./reporter.js";
import type { Metric, TelemetryOptions } from "./types.js";

/** Checks the options, and gives a reporter for each name. */
export function openMetrics(options: TelemetryOptions): Map<string, Reporter> {
  const names = call(() => wasm.metricNames(options));
  const records = options.store === undefined ? undefined : new Records(options.store, TIMEOUT_SECONDS);
  const [reporters, taskIds] = [new Map<string, Reporter>(), new Set<string>()];
  for (const name of names) {
    const { task, cover } = options.metrics[name] as Metric;
    const refuse = (fault: string): never => {
      throw new VeilkitError("invalidArgument", `metrics.${name}.${fault}`);
    };
    const internals: TaskInternals =
      Object(task)[INTERNALS] ?? refuse("task must be a task from createTask or joinTask");
    if (taskIds.has(task.id)) refuse("task is another metric's too, and each needs its own");
    taskIds.add(task.id);
    try {
      internals.check(cover);
    } catch (error) {
      if (hasCode(error, "invalidArgument")) refuse(`cover: ${error.message}`);
      // A task that has not begun, or has ended, must not keep the other metrics or `erase` from working.
      if (!hasCode(error, "policy")) throw error;
    }
    const metric = call(() => wasm.Metric.create(options, name, internals.vdaf()));
    reporters.set(name, new Reporter(metric, task, internals, records ?? internals.records));
  }
  return reporters;
}
