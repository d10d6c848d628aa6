import { call, VeilkitError } from "../error.js";
import { abortable, signalOf, soleSignal } from "../host/abort.js";
import { Transport, toHeaders } from "../host/http.js";
import { Records } from "../host/records.js";
import * as wasm from "../wasm/dap.js";
import { Courier } from "./delivery.js";
import { INTERNALS, type TaskInternals } from "./internals.js";
import { Keys } from "./keys.js";
import { Leader, type Uploaded } from "./leader.js";
import { Queue } from "./queue.js";
import { sealReport } from "./sealing.js";
import type { RefusedReport, Report, ReportOptions, Task, TaskOptions } from "./types.js";

type Seal = () => Promise<Report>;
type Signal = AbortSignal | undefined;

export function openTask(task: wasm.Task, options: TaskOptions, vdaf: TaskInternals["vdaf"]): Task {
  const transport = new Transport(options);
  const { uploadFetch } = options;
  const uploads =
    uploadFetch === undefined ? transport : new Transport({ ...options, fetch: uploadFetch }, "uploadFetch");
  const records = new Records(options.store, transport.timeoutSeconds);
  const keys = new Keys(task, transport, records);
  const leader = new Leader(task, uploads, records, keys, toHeaders(options.headers, "headers"));
  const queue = new Queue(task, leader, records);
  const readReport = (report: unknown): Report => call(() => task.readReport(report));

  /** Checks and copies the measurement before any request, and wipes the copy after `use`. */
  async function withMeasurement<T>(
    measurement: unknown,
    options: ReportOptions = {},
    use: (seal: Seal, signal: Signal) => Promise<T>,
  ): Promise<T> {
    const signal = signalOf(options);
    const unsealed = call(() => task.prepare(measurement, options));
    const seal: Seal = async () => {
      const [leaderKey, helperKey] = await keys.get(signal);
      // After an abort, the measurement is gone.
      signal?.throwIfAborted();
      const sealing = sealReport(
        () => task.seal(unsealed, leaderKey, helperKey),
        () => keys.discard(),
      );
      return abortable(sealing, signal);
    };
    return use(seal, signal).finally(() => {
      unsealed.free();
      // Some runtimes end all work with the call. An abort cuts this wait short, and undoes nothing.
      return abortable(keys.saving, signal).catch(() => {});
    });
  }

  function uploadOne(report: Report, purpose: wasm.Purpose, signal: Signal): Promise<Uploaded> {
    const upload = call(() => task.upload([report], purpose));
    return leader.carry(upload, signal).finally(() => upload.free());
  }

  async function send(seal: Seal, signal: Signal, purpose = wasm.Purpose.Send): Promise<{ id: string }> {
    const report = await seal();
    const { errors, needsResealing } = await uploadOne(report, purpose, signal);
    if (needsResealing) return send(seal, signal, wasm.Purpose.SendResealed);
    if (errors[0]) throw errors[0];
    return { id: report.id };
  }

  async function uploadAll(reports: Report[], signal: Signal): Promise<RefusedReport[]> {
    const source = { read: async (position: number) => reports[position] };
    const courier = new Courier(
      task,
      leader,
      source,
      task.delivery(new Uint32Array(reports.length), new Uint8Array(), false),
    );
    const { settled, error } = await courier.deliver(signal);
    if (error) throw error;
    return settled.flatMap(({ position, error }) =>
      error ? { id: (reports[position] as Report).id, error } : [],
    );
  }

  const internals: TaskInternals = {
    records,
    vdaf,
    check: (measurement) => call(() => task.prepare(measurement, {})).free(),
    queueIn: (records) => new Queue(task, leader, records),
  };

  return {
    ...{ [INTERNALS]: internals },
    id: task.id,
    send: (measurement, options) => withMeasurement(measurement, options, send),
    createReport: (measurement, options) => withMeasurement(measurement, options, (seal) => seal()),
    async upload(report, options) {
      const { errors } = await uploadOne(readReport(report), wasm.Purpose.UploadKept, soleSignal(options));
      if (errors[0]) throw errors[0];
    },
    async uploadAll(reports, options) {
      if (!Array.isArray(reports)) throw new VeilkitError("invalidArgument", "reports must be an array");
      return { refused: await uploadAll(Array.from(reports, readReport), soleSignal(options)) };
    },
    enqueue: (measurement, options) =>
      withMeasurement(measurement, options, (seal, signal) => queue.add(seal(), signal)),
    flush: async (options) => queue.flush(soleSignal(options)),
  };
}
