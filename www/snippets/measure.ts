import { createTask, type Task, type TaskOptions, type TaskSetup } from "veilkit/dap";

// The draft, the aggregators, the task's ID and its VDAF.
export async function open(setup: TaskSetup & TaskOptions & { id: string }): Promise<Task> {
  return createTask(setup);
}

// Splits the measurement in two, encrypts each share, and uploads both.
export async function report(task: Task, measurement: unknown): Promise<void> {
  await task.send(measurement);
}
