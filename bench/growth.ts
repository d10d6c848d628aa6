// Prints one row of a table. Each needs a process of its own, as wasm memory never shrinks.
import { generateKeyPairSync } from "node:crypto";
import { createTask, type Task, type Vdaf } from "veilkit/dap";
import { createTokenClient } from "veilkit/tokens";
import { checkedMedian, ensure, type Run, timed } from "./measure.ts";
import { createRsaIssuer } from "./servers/rsa-issuer.ts";
import { kilobytes, round, row } from "./table.ts";

let memory: WebAssembly.Memory | undefined;
const { instantiate } = WebAssembly;
Object.assign(WebAssembly, {
  async instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports): Promise<WebAssembly.Instance> {
    const instance = await instantiate(module, imports);
    // Node's own HTTP parser is wasm too, and exports no stack.
    if (instance.exports.stack) memory = instance.exports.memory as WebAssembly.Memory;
    return instance;
  },
});
const memorySize = (): number => memory?.buffer.byteLength ?? Number.NaN;

function newConfig(): Buffer {
  const { x = "" } = generateKeyPairSync("x25519").publicKey.export({ format: "jwk" });
  return Buffer.concat([Buffer.from("010020000100010020", "hex"), Buffer.from(x, "base64url")]);
}

function offlineTask(vdaf: Vdaf<"dap-09">): Promise<Task> {
  return createTask({
    draft: "dap-09",
    id: new Uint8Array(32),
    leader: "https://leader.invalid/",
    helper: "https://helper.invalid/",
    timePrecisionSeconds: 3600,
    hpkeConfigs: { leader: newConfig(), helper: newConfig() },
    vdaf,
  });
}

async function ofLength(length: number): Promise<void> {
  const task = await offlineTask({
    type: "sumVec",
    length,
    bits: 8,
    chunkLength: Math.round(Math.sqrt(8 * length)),
  });
  const [values, before] = [Uint8Array.from({ length }, (_, index) => index), memorySize()];
  const { bytes } = await task.createReport(values);
  const elements = 8 * length;
  const run = timed(
    async () => (await task.createReport(values)).bytes.length,
    (size) => ensure(size > 16 * elements, "the report is too short to hold the vector"),
  );
  const runs: Run[] = [];
  while (runs.length < 3 + 100_000 / length) runs.push(await run());
  const [time, peak] = [await checkedMedian(runs), memorySize() - before];
  const perUnit = (time * 1e6) / (elements * Math.log2(elements));
  row(
    length.toLocaleString("en"),
    `${round(time)} ms`,
    `${round(perUnit)} ns`,
    kilobytes(bytes.length),
    `${round(peak / bytes.length)} times`,
  );
}

async function tokenMaker(): Promise<() => Promise<string>> {
  const { tokenKey, issue } = createRsaIssuer();
  const client = await createTokenClient({
    issuers: { i: { requestUrl: "https://issuer.invalid/", tokenKeys: [tokenKey] } },
    fetch: async (_, { body } = {}) => issue(null, body as Uint8Array),
  });
  const header = `PrivateToken challenge="${Buffer.from("0002000169000000", "hex").toString("base64url")}"`;
  return () => client.authorize(header, { origin: "https://origin.invalid/" });
}

async function overTime(name: string, count: number, work: () => Promise<unknown>): Promise<void> {
  const sizes: number[] = [];
  for (let done = 1; done <= count; done++) {
    await work();
    if ([100, count / 10, count].includes(done)) sizes.push(memorySize());
  }
  row(`${count.toLocaleString("en")} ${name}`, ...sizes.map(kilobytes));
}

const [job] = process.argv.slice(2);
if (job === "reports") {
  const task = await offlineTask({ type: "count" });
  await overTime("count reports", 100_000, () => task.createReport(true));
} else if (job === "tokens") {
  await overTime("type 2 tokens", 10_000, await tokenMaker());
} else {
  await ofLength(Number(job));
}
