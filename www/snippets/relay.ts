import { createTask, type TaskOptions, type TaskSetup } from "veilkit/dap";
import { createObliviousFetch, type ObliviousOptions } from "veilkit/ohttp";

// The relay's URL, the gateway's keys, and the origins that may be asked.
export async function report(
  setup: TaskSetup & TaskOptions & { id: string },
  route: ObliviousOptions,
): Promise<void> {
  const uploadFetch = await createObliviousFetch(route);
  const task = await createTask({ ...setup, uploadFetch });
  await task.send(true);
}
