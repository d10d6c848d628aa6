import type { Comparison } from "../measure.ts";

export type Runtime = "Chromium" | "Firefox" | "Node";

/** A row of the table of times. */
export interface Row {
  name: string;
  peerName: string;
  /** How many times faster than the peer we aim to be. Under 1, it allows us to be slower. */
  targets?: Partial<Record<Runtime, number>>;
}

export interface Job extends Row {
  /** Gets the URL of bench/servers/site.ts. Gives nothing if the job's input is not to be had. */
  prepare(site: string): Promise<Comparison | undefined>;
}

/** Has the site do something for a job, and gives the outcome. */
export async function order<T>(site: string, path: string, wishes: object): Promise<T> {
  const response = await fetch(`${site}/orders/${path}`, { method: "POST", body: JSON.stringify(wishes) });
  return (await response.json()) as T;
}
