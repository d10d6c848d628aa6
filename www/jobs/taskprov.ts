import { encodeTaskConfig, joinTask } from "veilkit/dap";
import { aggregators, collect } from "../sandbox.ts";

const WEEK_MILLISECONDS = 7 * 24 * 3600 * 1000;

export async function taskprov(form: FormData): Promise<string[]> {
  const { header, taskId } = await encodeTaskConfig({
    ...aggregators,
    vdaf: { type: "count" },
    info: `${form.get("info")}`,
    minBatchSize: 100,
    batchMode: { type: "timeInterval" },
    expiration: new Date(Date.now() + WEEK_MILLISECONDS),
  });

  const policy = { aggregators: [aggregators.leader, aggregators.helper], minBatchSize: 100 };
  const task = await joinTask(header, { draft: aggregators.draft, policy });
  await task.send(true);

  return [
    `dap-taskprov: ${header}`,
    `Task ID: ${taskId}`,
    `Reports counted: ${(await collect(taskId)).counted}`,
  ];
}
