import { createTask, encodeTaskConfig } from "veilkit/dap";
import { addTask, aggregators, collect } from "../sandbox.ts";

const WEEK_MILLISECONDS = 7 * 24 * 3600 * 1000;
const TASKPROV_EXTENSION = { type: 0xff00, data: new Uint8Array() };

export async function taskprov(form: FormData): Promise<string[]> {
  const config = {
    ...aggregators,
    vdaf: { type: "count" },
    info: `${form.get("info")}`,
    minBatchSize: 100,
    batchMode: { type: "timeInterval" },
    expiration: new Date(Date.now() + WEEK_MILLISECONDS),
  } as const;
  const { header, taskId } = await encodeTaskConfig(config);

  const headers = { "dap-taskprov": header };
  const derivedId = await addTask({ headers });
  const task = await createTask({ ...config, id: taskId, headers });
  await task.send(true, { extensions: [TASKPROV_EXTENSION] });

  return [
    `dap-taskprov: ${header}`,
    `Task ID: ${taskId}`,
    `The sandbox derived ${derivedId === taskId ? "the same ID" : derivedId}.`,
    `Reports counted: ${(await collect(taskId)).counted}`,
  ];
}
