import { call } from "../error.js";
import { signalOf } from "../host/abort.js";
import * as wasm from "../wasm/dap.js";
import { Aggregators } from "./aggregators.js";
import type { Report, ReportOptions, Task, TaskOptions } from "./types.js";

type Seal = () => Promise<Report>;

export function openTask(options: TaskOptions): Task {
  const task = call(() => new wasm.Task(options));
  const aggregators = new Aggregators(task, options);

  /** Checks and copies the measurement before any request, and wipes the copy after `use`. */
  async function withMeasurement<T>(
    measurement: unknown,
    options: ReportOptions = {},
    use: (seal: Seal, signal: AbortSignal | undefined) => Promise<T>,
  ): Promise<T> {
    const signal = signalOf(options);
    const unsealed = call(() => task.prepare(measurement, options));
    const seal: Seal = async () => {
      const [leader, helper] = await aggregators.keys(signal);
      return call(() => task.seal(unsealed, leader, helper));
    };
    return use(seal, signal).finally(() => unsealed.free());
  }

  async function send(seal: Seal, signal: AbortSignal | undefined): Promise<{ id: string }> {
    let report = await seal();
    let stale = await aggregators.upload(report, signal);
    // One fresh report, and no more (DAP-09, section 4.4.2).
    if (stale?.mayReseal) {
      report = await seal();
      stale = await aggregators.upload(report, signal);
    }
    if (stale) throw stale.error;
    return { id: report.id };
  }

  return {
    id: task.id,
    send: (measurement, options) => withMeasurement(measurement, options, send),
    createReport: (measurement, options) => withMeasurement(measurement, options, (seal) => seal()),
    async upload(report, options) {
      const stale = await aggregators.upload(report, signalOf(options));
      if (stale) throw stale.error;
    },
  };
}
