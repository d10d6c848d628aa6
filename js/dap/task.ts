import { call, VeilkitError } from "../error.js";
import { abortable, signalOf, soleSignal } from "../host/abort.js";
import { Transport, toHeaders } from "../host/http.js";
import { Records } from "../host/records.js";
import type * as wasm from "../wasm/dap.js";
import { Keys } from "./keys.js";
import { Leader, type Refusal } from "./leader.js";
import { Queue } from "./queue.js";
import { sealReport } from "./sealing.js";
import type { RefusedReport, Report, ReportOptions, Task, TaskOptions } from "./types.js";

type Seal = () => Promise<Report>;

export function openTask(task: wasm.Task, options: TaskOptions): Task {
  const transport = new Transport(options);
  const records = new Records(options.store, transport.timeoutSeconds);
  const keys = new Keys(task, transport, records);
  const leader = new Leader(task, transport, keys, toHeaders(options.headers, "headers"));
  const queue = new Queue(task, leader, records);
  const readReport = (report: unknown): Report => call(() => task.readReport(report));

  /** Checks and copies the measurement before any request, and wipes the copy after `use`. */
  async function withMeasurement<T>(
    measurement: unknown,
    options: ReportOptions = {},
    use: (seal: Seal, signal: AbortSignal | undefined) => Promise<T>,
  ): Promise<T> {
    const signal = signalOf(options);
    const unsealed = call(() => task.prepare(measurement, options));
    const seal: Seal = async () => {
      const [leaderKey, helperKey] = await keys.get(signal);
      // After an abort, the measurement is gone.
      signal?.throwIfAborted();
      return abortable(
        sealReport(() => task.seal(unsealed, leaderKey, helperKey)),
        signal,
      );
    };
    return use(seal, signal).finally(() => unsealed.free());
  }

  async function send(seal: Seal, signal: AbortSignal | undefined): Promise<{ id: string }> {
    const attempt = async (): Promise<{ id: string; refusal: Refusal | undefined }> => {
      const forgetKeys = keys.forgetter();
      const report = await seal();
      const [refusal] = await leader.upload([report], signal, forgetKeys);
      return { id: report.id, refusal };
    };
    const first = await attempt();
    // One fresh report, and no more (DAP-09, section 4.4.2).
    const { id, refusal } = first.refusal?.remedy === "reseal" && !keys.arePinned ? await attempt() : first;
    if (refusal) throw refusal.error;
    return { id };
  }

  return {
    id: task.id,
    send: (measurement, options) => withMeasurement(measurement, options, send),
    createReport: (measurement, options) => withMeasurement(measurement, options, (seal) => seal()),
    async upload(report, options) {
      const [refusal] = await leader.upload([readReport(report)], soleSignal(options));
      if (refusal) throw refusal.error;
    },
    async uploadAll(reports, options) {
      if (!Array.isArray(reports)) throw new VeilkitError("invalidArgument", "reports must be an array");
      const refused: RefusedReport[] = [];
      const verdicts = leader.uploadAll(Array.from(reports, readReport), soleSignal(options));
      for await (const [{ id }, refusal] of verdicts) {
        if (refusal) refused.push({ id, error: refusal.error });
      }
      return { refused };
    },
    enqueue: (measurement, options) =>
      withMeasurement(measurement, options, (seal, signal) => queue.add(seal(), signal)),
    flush: async (options) => queue.flush(soleSignal(options)),
  };
}
