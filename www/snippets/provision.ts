import { encodeTaskConfig, type JoinOptions, joinTask, type TaskConfig } from "veilkit/dap";

// The task's Author.
export async function advertise(config: TaskConfig): Promise<string> {
  return (await encodeTaskConfig(config)).header;
}

// A client. It rejects, with the reason, a task that fails its policy.
export async function optIn(header: string, { draft, policy }: JoinOptions): Promise<string> {
  return (await joinTask(header, { draft, policy })).id;
}
