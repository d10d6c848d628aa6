import { Task as DivviupTask, type KnownVdafSpec } from "@divviup/dap";
import { createTask, memoryStore, type Task, type Vdaf } from "veilkit/dap";
import { type Comparison, ensure, type Timed, timed } from "../measure.ts";
import type { TaskParameters } from "../servers/tasks.ts";
import { checkReport } from "./checks.ts";
import { type Job, order } from "./job.ts";

/** The exports of bench/prio. */
interface Prio {
  histogram(bucket: number): number;
  sumVec(values: Uint8Array): number;
}

/** A measurement, and what it adds to the total. */
interface Sample {
  measurement: unknown;
  adds: number[];
}

const HISTOGRAM = { type: "histogram", length: 1000, chunkLength: 32 } as const;
const SUM_VEC = { type: "sumVec", length: 1000, chunkLength: 89 } as const;
const VALUES = Array.from({ length: 1000 }, (_, index) => index % 256);
const BYTES = Uint8Array.from(VALUES);
const BUCKET = 7;

const YES: Sample = { measurement: true, adds: [1] };
const ONE_BUCKET: Sample = { measurement: BUCKET, adds: VALUES.map((_, at) => Number(at === BUCKET)) };
const VECTOR: Sample = { measurement: VALUES, adds: VALUES };
/** More than a report has beside its shares. */
const ENVELOPE_BYTES = 256;

export const REPORT_JOBS: Job[] = [
  {
    name: "count report",
    peerName: "@divviup/dap",
    prepare: (site) => report(site, { type: "count" }, YES),
  },
  {
    name: "count report's overhead",
    peerName: "its bare WebCrypto calls",
    targets: { Chromium: 1 / 1.3 },
    prepare: async (site) => ({
      ...(await report(site, { type: "count" }, YES)),
      peer: await bareSealing(),
    }),
  },
  {
    name: "histogram report",
    peerName: "@divviup/dap",
    prepare: (site) => report(site, HISTOGRAM, ONE_BUCKET),
  },
  {
    name: "sumVec report",
    peerName: "@divviup/dap",
    targets: { Chromium: 65, Node: 110 },
    prepare: (site) => report(site, { ...SUM_VEC, bits: 8 }, VECTOR),
  },
  {
    name: "histogram sharding",
    peerName: "prio in wasm",
    targets: { Chromium: 5, Node: 5 },
    prepare: (site) => sharding(site, HISTOGRAM, ONE_BUCKET, (prio) => prio.histogram(BUCKET)),
  },
  {
    name: "sumVec sharding",
    peerName: "prio in wasm",
    targets: { Chromium: 5, Node: 5 },
    prepare: (site) => sharding(site, { ...SUM_VEC, max: 255 }, VECTOR, (prio) => prio.sumVec(BYTES)),
  },
];

/** Both clients have their keys from the first run on, and both end with encoded bytes. */
async function report(
  site: string,
  vdaf: Vdaf<"dap-09">,
  { measurement, adds }: Sample,
): Promise<Comparison> {
  const parameters = await order<TaskParameters>(site, "task", { vdaf, draft: "dap-09" });
  const task: Task = await createTask({ ...parameters, store: memoryStore() });
  const theirs = new DivviupTask({ ...parameters, ...(vdaf as KnownVdafSpec) });
  const check = (bytes: Uint8Array): Promise<void> => checkReport(site, task.id, bytes, adds);
  return {
    ours: timed(
      () => task.createReport(measurement),
      ({ bytes }) => check(bytes),
    ),
    peer: timed(async () => (await theirs.generateReport(measurement as never)).encode(), check),
  };
}

async function sharding(
  site: string,
  vdaf: Vdaf<"dap-18">,
  { measurement, adds }: Sample,
  shard: (prio: Prio) => number,
): Promise<Comparison> {
  const parameters = await order<TaskParameters>(site, "task", { vdaf, draft: "dap-18" });
  const task: Task = await createTask({ ...parameters, store: memoryStore() });
  const prio = await loadPrio(site);
  const { length } = (await task.createReport(measurement)).bytes;
  const ours = timed(
    () => task.createReport(measurement),
    ({ bytes }) => checkReport(site, task.id, bytes, adds),
  );
  const peer = timed(
    () => shard(prio),
    (size) => ensure(size < length && length < size + ENVELOPE_BYTES, "prio's shares have another size"),
  );
  return { ours: untilEncryption(ours), peer };
}

async function loadPrio(site: string): Promise<Prio> {
  // This script is two folders deep, in bench/jobs or bundled in target/bench.
  const prio = await import(new URL("../../target/bench/prio.js", import.meta.url).href);
  const module = await WebAssembly.compileStreaming(fetch(`${site}/target/bench/prio_bg.wasm`));
  await prio.default({ module_or_path: module, guard: Object });
  return prio;
}

/** The package has no call that only shards. It has sharded when it first asks for a key pair. */
function untilEncryption(createReport: Timed): Timed {
  const { subtle } = crypto;
  return async () => {
    let end: number | undefined;
    const generateKey = subtle.generateKey;
    subtle.generateKey = (...parameters: unknown[]) => {
      end ??= performance.now();
      return Reflect.apply(generateKey, subtle, parameters);
    };
    const start = performance.now();
    const { check } = await createReport().finally(() => Reflect.deleteProperty(subtle, "generateKey"));
    return { milliseconds: (end ?? Number.NaN) - start, check };
  };
}

/** HPKE to two aggregators, side by side, without its key schedule and with nothing to encode. */
async function bareSealing(): Promise<Timed> {
  const { subtle } = crypto;
  const curve = { name: "X25519" };
  const newPair = (): Promise<CryptoKeyPair> =>
    subtle.generateKey(curve, false, ["deriveBits"]) as Promise<CryptoKeyPair>;
  const cipher = { name: "AES-GCM", iv: new Uint8Array(12), additionalData: new Uint8Array(60) };
  const share = new Uint8Array(54);

  async function seal({ publicKey }: CryptoKeyPair): Promise<ArrayBuffer> {
    const own = await newPair();
    const [secret] = await Promise.all([
      subtle.deriveBits({ ...curve, public: publicKey }, own.privateKey, 256),
      subtle.exportKey("raw", own.publicKey),
    ]);
    const key = await subtle.importKey("raw", secret.slice(0, 16), cipher, false, ["encrypt"]);
    return subtle.encrypt(cipher, key, share);
  }
  const aggregators = [await newPair(), await newPair()];
  return timed(
    () => Promise.all(aggregators.map(seal)),
    (sealed) =>
      ensure(
        sealed.every(({ byteLength }) => byteLength === share.length + 16),
        "a share has no tag",
      ),
  );
}
