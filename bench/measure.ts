/** Does the work once, and gives the milliseconds that count. */
export type Timed = () => Promise<number>;

export interface Comparison {
  job: string;
  ours: Timed;
  peer?: { name: string; run: Timed };
}

const ROUNDS = 8;
const ROUND_MILLISECONDS = 250;

export function timed(work: () => Promise<unknown>): Timed {
  return async () => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
}

/** Each one's median time. They take turns, so that a machine's changing load falls on all alike. */
export async function medians(runs: Timed[]): Promise<number[]> {
  const contenders = runs.map((run) => ({ run, times: [] as number[] }));
  for (const { run } of contenders) await round(run); // to warm up
  for (let count = 0; count < ROUNDS; count++) {
    for (const { run, times } of contenders) times.push(...(await round(run)));
  }
  return contenders.map(({ times }) => times.sort((a, b) => a - b)[times.length >> 1] ?? Number.NaN);
}

async function round(run: Timed): Promise<number[]> {
  const end = performance.now() + ROUND_MILLISECONDS;
  const times = [await run()];
  while (performance.now() < end) times.push(await run());
  return times;
}
