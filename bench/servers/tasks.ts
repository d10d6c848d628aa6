// The sandbox's tasks, and what each report adds to their totals.
import { createTask, type Draft, type Task, type Vdaf } from "veilkit/dap";
import type { Sandbox } from "veilkit/sandbox";

export type TaskParameters = Awaited<ReturnType<Sandbox["addTask"]>>;

export class Tasks {
  readonly #sandbox: Sandbox;
  readonly #known = new Map<string, { uploader: Task; total: bigint[] }>();

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
  }

  async add({ vdaf, draft }: { vdaf: Vdaf; draft: Draft }): Promise<TaskParameters> {
    const parameters = await this.#sandbox.addTask(vdaf, { draft });
    const uploader: Task = await createTask({ ...parameters, fetch: this.#sandbox.fetch });
    this.#known.set(parameters.id, { uploader, total: [] });
    return parameters;
  }

  /** Uploads the report, and gives what it added. */
  async aggregate({ taskId, report }: { taskId: string; report: number[] }): Promise<number[]> {
    const task = this.#known.get(taskId);
    if (!task) throw new Error(`there is no task ${taskId}`);
    const bytes = Buffer.from(report);
    await task.uploader.upload({ id: bytes.toString("base64url", 0, 16), bytes });
    const before = task.total;
    task.total = [(await this.#sandbox.collect(taskId)).aggregate].flat();
    return task.total.map((sum, at) => Number(sum - (before[at] ?? 0n)));
  }
}
