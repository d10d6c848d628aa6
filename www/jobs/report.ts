import { createTask, type Task } from "veilkit/dap";
import { addTask, aggregators, collect } from "../sandbox.ts";

const vdaf = { type: "histogram", length: 5, chunkLength: 2 } as const;
let task: Task<number> | undefined;

export async function report(form: FormData): Promise<string[]> {
  task ??= await createTask({ ...aggregators, id: await addTask({ body: JSON.stringify(vdaf) }), vdaf });
  const { id } = await task.send(Number(form.get("rating")));

  const { counted, aggregate } = await collect(task.id);
  return [`Report ID: ${id}`, `Reports counted: ${counted}`, `Totals by rating: ${aggregate}`];
}
