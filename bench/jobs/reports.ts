import { Task as DivviupTask, type KnownVdafSpec } from "@divviup/dap";
import { createTask, memoryStore, type Task, type Vdaf } from "veilkit/dap";
import type { Sandbox } from "veilkit/sandbox";
import { type Comparison, type Timed, timed } from "../measure.ts";

/** The exports of bench/prio. */
export interface Prio {
  histogram(bucket: number): number;
  sumVec(values: Uint8Array): number;
}

const HISTOGRAM = { type: "histogram", length: 1000, chunkLength: 32 } as const;
const SUM_VEC = { type: "sumVec", length: 1000, chunkLength: 89 } as const;
const VALUES = Array.from({ length: 1000 }, (_, index) => index % 256);

export async function reportJobs(sandbox: Sandbox, prio: Prio): Promise<Comparison[]> {
  const host = { fetch: sandbox.fetch, store: memoryStore() };

  /** Both clients have their keys from the first run on, and both end with encoded bytes. */
  async function report(job: string, vdaf: Vdaf<"dap-09">, measurement: unknown): Promise<Comparison> {
    const parameters = await sandbox.addTask(vdaf);
    const task: Task = await createTask({ ...parameters, ...host });
    const theirs = new DivviupTask({ ...parameters, ...(vdaf as KnownVdafSpec) });
    theirs.fetch = sandbox.fetch;
    const peer = timed(async () => (await theirs.generateReport(measurement as never)).encode());
    return { job, ours: timed(() => task.createReport(measurement)), peerName: "@divviup/dap", peer };
  }

  async function sharding(
    job: string,
    vdaf: Vdaf<"dap-18">,
    measurement: unknown,
    peer: () => number,
  ): Promise<Comparison> {
    const task: Task = await createTask({ ...(await sandbox.addTask(vdaf, { draft: "dap-18" })), ...host });
    return {
      job,
      ours: untilEncryption(() => task.createReport(measurement)),
      peerName: "prio in wasm",
      peer: timed(peer),
    };
  }

  const bytes = Uint8Array.from(VALUES);
  return [
    await report("dap-09 report, count", { type: "count" }, true),
    await report("dap-09 report, histogram", HISTOGRAM, 7),
    await report("dap-09 report, sumVec", { ...SUM_VEC, bits: 8 }, VALUES),
    await sharding("dap-18 sharding, histogram", HISTOGRAM, 7, () => prio.histogram(7)),
    await sharding("dap-18 sharding, sumVec", { ...SUM_VEC, max: 255 }, VALUES, () => prio.sumVec(bytes)),
  ];
}

/** The package has no call that only shards. It has sharded when it first asks for a key pair. */
function untilEncryption(createReport: () => Promise<unknown>): Timed {
  const { subtle } = crypto;
  return async () => {
    let end: number | undefined;
    const generateKey = subtle.generateKey;
    subtle.generateKey = (...parameters: unknown[]) => {
      end ??= performance.now();
      return Reflect.apply(generateKey, subtle, parameters);
    };
    const start = performance.now();
    await createReport().finally(() => Reflect.deleteProperty(subtle, "generateKey"));
    return (end ?? Number.NaN) - start;
  };
}
