/** Does the work once, and gives the milliseconds that count. */
export type Timed = () => Promise<number>;

export interface Comparison {
  job: string;
  ours: Timed;
  peerName: string;
  peer: Timed;
}

/** A comparison's median times, in milliseconds. */
export interface Result {
  job: string;
  ours: number;
  peerName: string;
  peer: number;
}

const ROUNDS = 6;
const ROUND_MILLISECONDS = 200;

export function timed(work: () => unknown): Timed {
  return async () => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** The two take turns, so that a machine's changing load falls on both alike. */
export async function compare({ job, ours, peerName, peer }: Comparison): Promise<Result> {
  const [own, theirs]: [number[], number[]] = [[], []];
  for (const run of [ours, peer]) await round(run); // to warm up
  for (let count = 0; count < ROUNDS; count++) {
    own.push(...(await round(ours)));
    theirs.push(...(await round(peer)));
  }
  return { job, ours: median(own), peerName, peer: median(theirs) };
}

async function round(run: Timed): Promise<number[]> {
  const end = performance.now() + ROUND_MILLISECONDS;
  const times = [await run()];
  while (performance.now() < end) times.push(await run());
  return times;
}
