import { encodeTaskConfig, joinTask, type Task } from "veilkit/dap";
import { createTelemetry, type Telemetry } from "veilkit/telemetry";
import { readSettings } from "./settings.ts";

/** Makes no request. */
export async function openTelemetry(): Promise<Telemetry> {
  return createTelemetry({
    // Buckets 1 to 5 are the ratings, and 0 stands for none.
    metrics: { rating: { task: await openTask(), cover: 0, combine: "last" } },
    // Short enough to watch. A real extension would take hours or a day.
    periodSeconds: 60,
    consent: async () => (await readSettings()).sharesTelemetry,
  });
}

async function openTask(): Promise<Task> {
  const { sandbox } = await readSettings();
  const [draft, leader, helper] = ["dap-09", `${sandbox}/leader/`, `${sandbox}/helper/`] as const;
  const { header } = await encodeTaskConfig({
    draft,
    leader,
    helper,
    info: "How do you like the example?",
    vdaf: { type: "histogram", length: 6, chunkLength: 2 },
    timePrecisionSeconds: 60,
    minBatchSize: 100,
    batchMode: { type: "timeInterval" },
    expiration: new Date("2100-01-01"),
  });
  return joinTask(header, { draft, policy: { aggregators: [leader, helper], minBatchSize: 100 } });
}
