// A result counts only if the server that it is meant for accepts it.
import { ensure } from "../measure.ts";
import { order } from "./job.ts";

/** The aggregators must count the report, and their total grow by `expected`. */
export async function checkReport(
  site: string,
  taskId: string,
  report: Iterable<number>,
  expected: number[],
): Promise<void> {
  const added = await order<number[]>(site, "aggregation", { taskId, report: [...report] });
  ensure(added.join() === expected.join(), "the report added something else to the total");
}

/** Takes values of `Authorization`. The origin accepts each token once. */
export async function checkTokens(origin: string, tokens: string[]): Promise<void> {
  for (const authorization of tokens) {
    const answer = await fetch(origin, { headers: { authorization } });
    await answer.arrayBuffer();
    ensure(answer.ok, `the origin answered a token with ${answer.status}`);
  }
}
