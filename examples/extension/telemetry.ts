import { encodeTaskConfig, indexedDbStore, joinTask, type Task } from "veilkit/dap";
import { readSettings } from "./settings.ts";

/** A store of its own, so that opting out can empty it and leave the tokens. */
const store = indexedDbStore("telemetry");

/** Nothing, and no request, unless the user has opted in. */
export async function openTask(): Promise<Task | undefined> {
  const { sharesTelemetry, sandbox } = await readSettings();
  if (!sharesTelemetry) return undefined;

  const [draft, leader, helper] = ["dap-09", `${sandbox}/leader/`, `${sandbox}/helper/`] as const;
  const { header } = await encodeTaskConfig({
    draft,
    leader,
    helper,
    info: "How do you like the example?",
    vdaf: { type: "histogram", length: 5, chunkLength: 2 },
    timePrecisionSeconds: 3600,
    minBatchSize: 100,
    batchMode: { type: "timeInterval" },
    expiration: new Date("2100-01-01"),
  });
  return joinTask(header, { draft, store, policy: { aggregators: [leader, helper], minBatchSize: 100 } });
}

export async function discardQueue(): Promise<void> {
  for (const key of await store.keys("")) await store.update(key, () => undefined);
}
