import { call } from "../error.js";

/** See src/wasm/platform/mod.rs. */
interface Coroutine<Question> {
  resume(answers: unknown[]): { questions?: Question[]; result?: unknown };
  free(): void;
}

/** Answers the wasm's questions until it has a result. `afterUse` gets each round once the wasm has read it. */
export async function drive<T, Question>(
  start: () => Coroutine<Question>,
  answer: (question: Question) => unknown,
  afterUse?: (answers: unknown[]) => void,
): Promise<T> {
  const coroutine = call(start);
  try {
    for (let answers: unknown[] = []; ; ) {
      const { questions, result } = call(() => coroutine.resume(answers));
      afterUse?.(answers);
      if (!questions) return result as T;
      answers = await Promise.all(questions.map(answer));
    }
  } finally {
    call(() => coroutine.free());
  }
}

/** Zeroes the answers that are lists of bytes: keys that were agreed, and shares. */
export function wipeLists(answers: unknown[]): void {
  for (const list of answers.filter(Array.isArray)) for (const bytes of list) bytes.fill(0);
}
