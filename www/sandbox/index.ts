/** Set by webpack. */
declare const SANDBOX_URL: string;

export const sandboxUrl: string = SANDBOX_URL;

export const aggregators = {
  draft: "dap-09",
  leader: `${sandboxUrl}/leader/`,
  helper: `${sandboxUrl}/helper/`,
  timePrecisionSeconds: 3600,
} as const;

/** For the sandbox's own routes, which stand in for what operators do out of band. */
export async function ask(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(`${sandboxUrl}${path}`, init);
  if (!response.ok) throw new Error(`the sandbox answered ${path} with status ${response.status}`);
  return response;
}

export async function addTask(init: RequestInit): Promise<string> {
  const { id } = await (await ask("/collector/tasks", { method: "POST", ...init })).json();
  return id;
}

export async function collect(taskId: string): Promise<{ counted: number; aggregate: string | string[] }> {
  return (await ask(`/collector/tasks/${taskId}`)).json();
}
