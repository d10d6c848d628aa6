import { VeilkitError } from "../error.js";

const WINDOW_MILLISECONDS = 60_000;
const MAX_FOR_URL = 3;
/** A site can have any number of origins, so a tab has a bound too: that of so many origins. */
const ORIGINS_FOR_TAB = 3;

/** One token that a navigation was allowed. */
interface Draw {
  tabId: number;
  origin: string;
  page: string;
  /** In milliseconds, on a clock that is never set. */
  time: number;
}

/** Bounds the tokens that pages can draw in any minute, since a page can navigate without the user. */
export class Allowance {
  readonly #maxPerMinute: number;
  #draws: Draw[] = [];

  constructor(maxPerMinute: number) {
    if (!Number.isInteger(maxPerMinute) || maxPerMinute < 1) {
      throw new VeilkitError("invalidArgument", "maxPerMinute must be an integer from 1 on");
    }
    this.#maxPerMinute = maxPerMinute;
  }

  /** Counts one token, or throws `rateLimited`. */
  draw(tabId: number, url: string, time: number): void {
    const draw = { tabId, origin: new URL(url).origin, page: url.replace(/#.*/, ""), time };
    this.#draws = this.#draws.filter((earlier) => time - earlier.time < WINDOW_MILLISECONDS);
    for (const [key, noun, most] of [
      ["origin", "origin", this.#maxPerMinute],
      ["page", "URL", MAX_FOR_URL],
      ["tabId", "tab", this.#maxPerMinute * ORIGINS_FOR_TAB],
    ] as const) {
      const oldest = this.#draws.filter((earlier) => earlier[key] === draw[key]).at(-most);
      if (!oldest) continue;
      const retryAfterSeconds = Math.ceil((oldest.time + WINDOW_MILLISECONDS - time) / 1000);
      throw new VeilkitError("rateLimited", `this ${noun} has had its ${most} tokens for a minute`, {
        retryAfterSeconds,
      });
    }
    this.#draws.push(draw);
  }
}
