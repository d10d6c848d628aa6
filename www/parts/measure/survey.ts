import { type Draft, memoryStore, type Task } from "veilkit/dap";
import type { TaskSecrets } from "veilkit/sandbox";
import { ask, sandboxFetch } from "../../sandbox/index.ts";
import { open, report } from "../../snippets/measure.ts";
import { PREFIXES, type Question } from "./questions.ts";

/** A task of the sandbox's, and the totals that only this page can know in the clear. */
export class Survey {
  readonly question: Question;
  readonly truth: number[];
  readonly #task: Task;

  static async open(draft: Draft, question: Question): Promise<Survey> {
    const vdaf = question.vdaf(draft);
    const setup = await (await ask(`/collector/tasks?draft=${draft}`, JSON.stringify(vdaf))).json();
    return new Survey(question, await open({ ...setup, vdaf, fetch: sandboxFetch, store: memoryStore() }));
  }

  private constructor(question: Question, task: Task) {
    this.question = question;
    this.truth = question.labels.map(() => 0);
    this.#task = task;
  }

  async answer(values: number[]): Promise<void> {
    await report(this.#task, this.question.isVector || values.length !== 1 ? values : values[0]);
    for (const [index, part] of this.question.tally(values).entries()) {
      this.truth[index] = (this.truth[index] ?? 0) + part;
    }
  }

  async collect(): Promise<{ counted: number; totals: number[] }> {
    const { counted, aggregate } = await (
      await ask(`/collector/tasks/${this.#task.id}?prefixes=${PREFIXES}`)
    ).json();
    return { counted, totals: [aggregate].flat().map(Number) };
  }

  async latestShares(): Promise<TaskSecrets["latestShares"]> {
    return (await (await ask(`/collector/tasks/${this.#task.id}/secrets`)).json()).latestShares;
  }
}
