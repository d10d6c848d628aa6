// Reports from the built package, judged by janus_messages, janus_core and prio.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./runtimes.js";

/** JSON in which a bigint is a string such as "12n". */
const toJson = (value) => JSON.stringify(value, (_, item) => (typeof item === "bigint" ? `${item}n` : item));

export function ask(oracle, question) {
  const options = { input: toJson(question).replace(/"(\d+)n"/g, "$1"), stdio: "pipe", maxBuffer: 1 << 28 };
  return JSON.parse(execFileSync(join(ROOT, "target/janus/debug", oracle), options));
}

export const janus = (question) => ask("janus-oracle", question);
export const keypair = (id, kem, aead = 1) => janus({ keypair: { id, kem, aead } });

export const taskId = "5a".repeat(32);
export const keys = { leader: keypair(7, 0x20), helper: keypair(200, 0x10) };

/** Decrypts, verifies and adds up `batch.reports`, with the releases that speak `batch.draft`. */
export function aggregate(batch) {
  const question = { taskId, ...keys, ...batch };
  return batch.draft === "dap-01" ? ask("janus-01-oracle", question) : janus({ aggregate: question });
}

/** Makes a report for each of `batch.measurements` in the runtime of `run`. */
export const createReports = (run, batch) => run(inRuntime, toJson({ taskId, ...keys, ...batch }));

export async function roundTrip(run, batch) {
  const { reports, taskConfig } = await createReports(run, batch);
  const opened = aggregate({ ...batch, taskConfig, reports: reports.map(({ bytes }) => bytes) });
  assert.deepEqual(
    opened.reports.map(({ id, rand }) => id ?? Buffer.from(rand, "hex").toString("base64url")),
    reports.map(({ id }) => id),
  );
  return opened;
}

async function inRuntime(json) {
  const isBigint = (item) => typeof item === "string" && /^\d+n$/.test(item);
  const batch = JSON.parse(json, (_, item) => (isBigint(item) ? BigInt(item.slice(0, -1)) : item));
  const { draft, vdaf, leader, helper, measurements, random = "" } = batch;
  const config = {
    draft,
    vdaf,
    info: "interop",
    leader: "https://leader.invalid/",
    helper: "https://helper.invalid/",
    timePrecisionSeconds: 3600,
    minBatchSize: 1,
    batchMode: { type: "timeInterval" },
  };
  const hpkeConfigs = { leader: kit.unhex(leader.config), helper: kit.unhex(helper.config) };
  const task = await kit.createTask({ ...config, id: kit.unhex(batch.taskId), hpkeConfigs });
  const extensions = batch.extensions?.map((extension) => ({
    ...extension,
    data: kit.unhex(extension.data),
  }));
  const options = { time: new Date(1_700_003_599_999), extensions };
  const reports = [];
  for (const measurement of measurements) {
    const { id, bytes } = await kit.withRandom(random, () => task.createReport(measurement, options));
    reports.push({ id, bytes: kit.hex(bytes) });
  }
  return {
    reports,
    taskConfig: draft === "dap-18" ? kit.hex((await kit.encodeTaskConfig(config)).bytes) : "",
  };
}
