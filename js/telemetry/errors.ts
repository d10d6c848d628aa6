import type { Ticked } from "./types.js";

/** What went wrong in a tick that did not reject. */
export function errorsOf({ flushed }: Ticked): unknown[] {
  return Object.values(flushed).flatMap(({ dropped, error }) => [
    ...dropped.map(({ error }) => error),
    ...(error ? [error] : []),
  ]);
}
