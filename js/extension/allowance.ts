import { VeilkitError } from "../error.js";
import { isSamePage, pageOf } from "./urls.js";

const WINDOW_MILLISECONDS = 60_000;
const MAX_FOR_URL = 3;
/** A site can have any number of origins, so a tab has a bound too: that of so many origins. */
const ORIGINS_FOR_TAB = 3;
/** For one navigation and its redirects, as src/tokens/policy.rs has it for `client.fetch`. */
const MAX_FOR_NAVIGATION = 4;
/** After a refused token, a page that reloads itself gets no other for this long. */
const PAUSE_SECONDS = 30;

/** One token that a navigation was allowed. */
interface Draw {
  tabId: number;
  origin: string;
  page: string;
  /** In milliseconds, on a clock that is never set. */
  time: number;
}

/**
 * Bounds how often tabs are reloaded with a token, since a page can navigate without the user.
 * Whether a challenge deserves a token at all is the client's decision.
 */
export class Allowance {
  readonly #maxPerMinute: number;
  #draws: Draw[] = [];
  #refusals: Omit<Draw, "page">[] = [];

  constructor(maxPerMinute: number) {
    if (!Number.isInteger(maxPerMinute) || maxPerMinute < 1) {
      throw new VeilkitError("invalidArgument", "maxPerMinute must be an integer from 1 on");
    }
    this.#maxPerMinute = maxPerMinute;
  }

  /** Throws why a challenge gets no token. `answered` has the URLs that got one earlier in this navigation. */
  admit(tabId: number, url: string, answered: string[], time: number): void {
    const { origin } = new URL(url);
    this.#refusals = this.#refusals.filter((refusal) => time - refusal.time < PAUSE_SECONDS * 1000);
    if (answered.some((earlier) => isSamePage(earlier, url))) {
      this.#refusals.push({ tabId, origin, time });
      throw new VeilkitError("rejected", "the page answered its token with a 401", { status: 401 });
    }
    if (this.#refusals.some((refusal) => refusal.tabId === tabId && refusal.origin === origin)) {
      throw new VeilkitError("policy", `the origin refused a token within the last ${PAUSE_SECONDS} s`);
    }
    if (answered.length >= MAX_FOR_NAVIGATION) {
      const message = `one navigation and its redirects get at most ${MAX_FOR_NAVIGATION} tokens`;
      throw new VeilkitError("policy", message);
    }
  }

  /** Counts one token, or throws `rateLimited`. */
  draw(tabId: number, url: string, time: number): void {
    const draw = { tabId, origin: new URL(url).origin, page: pageOf(url), time };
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
