/** Does the work once, and gives the milliseconds that count. */
export type Timed = () => Promise<number>;

export interface Comparison {
  job: string;
  ours: Timed;
  peer?: { name: string; run: Timed };
}

const WARM_UP_MILLISECONDS = 500;
const MEASURED_MILLISECONDS = 1500;
const LEAST_RUNS = 7;

export function timed(work: () => Promise<unknown>): Timed {
  return async () => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
}

export async function median(run: Timed): Promise<number> {
  await repeat(run, WARM_UP_MILLISECONDS, 1);
  const times = (await repeat(run, MEASURED_MILLISECONDS, LEAST_RUNS)).sort((a, b) => a - b);
  return times[times.length >> 1] ?? Number.NaN;
}

async function repeat(run: Timed, milliseconds: number, leastRuns: number): Promise<number[]> {
  const end = performance.now() + milliseconds;
  const times: number[] = [];
  while (times.length < leastRuns || performance.now() < end) times.push(await run());
  return times;
}
