/** Does the work once. */
export type Timed = () => Promise<Run>;

export interface Run {
  milliseconds: number;
  /** Throws unless the work's result is right. */
  check(): unknown;
}

/** The same thing, once for veilkit and once for its peer. */
export interface Pair<T> {
  ours: T;
  peer: T;
}

export interface Comparison extends Pair<Timed> {
  /** Lighter work through the same code, where one run takes seconds. */
  warmUp?: Pair<Timed>;
}

const TURN_MILLISECONDS = 150;
const [FEWEST_TURNS, MOST_TURNS] = [3, 5];
const ENOUGH_MILLISECONDS = 4000;

export function timed<T>(work: () => T | Promise<T>, check: (result: T) => unknown): Timed {
  return async () => {
    const start = performance.now();
    const result = await work();
    return { milliseconds: performance.now() - start, check: () => check(result) };
  };
}

export function ensure(holds: boolean, otherwise: string): void {
  if (!holds) throw new Error(otherwise);
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** Median times in milliseconds. The two take turns, so that a machine's changing load falls on both alike. */
export async function compare({ ours, peer, warmUp = { ours, peer } }: Comparison): Promise<Pair<number>> {
  await turn(warmUp.ours);
  await turn(warmUp.peer);
  const [own, theirs]: [Run[], Run[]] = [[], []];
  const end = performance.now() + ENOUGH_MILLISECONDS;
  for (let turns = 0; turns < (performance.now() < end ? MOST_TURNS : FEWEST_TURNS); turns++) {
    own.push(...(await turn(ours)));
    theirs.push(...(await turn(peer)));
  }
  return { ours: await checkedMedian(own), peer: await checkedMedian(theirs) };
}

async function turn(run: Timed): Promise<Run[]> {
  const end = performance.now() + TURN_MILLISECONDS;
  const runs = [await run()];
  while (performance.now() < end) runs.push(await run());
  return runs;
}

/** Checks the last result, on which any state that the work keeps has had most time to go wrong. */
export async function checkedMedian(runs: Run[]): Promise<number> {
  await runs.at(-1)?.check();
  return median(runs.map(({ milliseconds }) => milliseconds));
}
