// Manifest V3 cannot hold a request while a token is fetched. So the 401 is shown, and the tab is
// reloaded under a rule that is removed as soon as that one request has its header.

import { VeilkitError } from "../error.js";
import { abortable, sleep } from "../host/abort.js";
import { withHeaders } from "./rules.js";
import { isSamePage } from "./urls.js";

/** How long a page may take to show its 401, and the reload to begin. */
const TIMEOUT_SECONDS = 10;
/** By then a 401 is on show, whether or not it ever finishes loading. */
export const COMMIT_SECONDS = 1;
const POLL_SECONDS = 0.025;

/** The answer to one challenge in one tab, until the tab goes elsewhere. */
export class Reload {
  readonly tabId: number;
  /** The URL that challenged. */
  readonly url: string;
  /** Whether the site's service worker makes the tab's requests. */
  readonly isBehindWorker: boolean;
  /** The URLs that have had a token on the way of redirects here, and then this one's. */
  readonly answered: string[];
  /** The request that has the token, or that a redirect of it led to. */
  requestId: string | undefined;
  /** The browser gave the 401 up, so the tab may still show the page before it. */
  wasDropped = false;
  /** The IDs of the tab's other requests, while it is not known whether they take the tab elsewhere. */
  readonly otherRequestIds = new Set<string>();
  readonly #controller = new AbortController();
  /** The URL of the request that is to come. */
  #expected: string | undefined;
  #onSent: (() => void) | undefined;

  constructor(tabId: number, url: string, isBehindWorker: boolean, answered: string[]) {
    this.tabId = tabId;
    this.url = url;
    this.isBehindWorker = isBehindWorker;
    this.answered = [...answered];
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  abort(): void {
    this.#controller.abort();
  }

  /** Whether a request that begins is this reload's. */
  claims({ requestId, url, tabId }: { requestId: string; url: string; tabId: number }): boolean {
    const isExpected = this.#expected !== undefined && isSamePage(url, this.#expected);
    if (isExpected && tabId === this.#requesterId) [this.requestId, this.#expected] = [requestId, undefined];
    // Firefox tells of the tab's request too, before the service worker's.
    return this.requestId === requestId || (isExpected && tabId === this.tabId);
  }

  onSent(): void {
    this.#onSent?.();
  }

  /** Behind a service worker, the next request has another ID. */
  onRedirect(location: string): void {
    this.#expected = location;
  }

  async run(authorize: () => Promise<string>): Promise<void> {
    // Reloading before the 401 is shown would load the page before it.
    await this.#shownUrl(COMMIT_SECONDS);
    const authorization = await authorize();
    const url = await this.#shownUrl(0);
    this.answered.push(url);
    try {
      await withHeaders([["authorization", authorization]], this.#condition(url), () => this.#reload(url));
    } finally {
      if (this.requestId === undefined) this.#expected = undefined;
    }
  }

  get #requesterId(): number {
    return this.isBehindWorker ? chrome.tabs.TAB_ID_NONE : this.tabId;
  }

  #condition(url: string): chrome.declarativeNetRequest.RuleCondition {
    return {
      tabIds: [this.#requesterId],
      urlFilter: `|${url}|`,
      isUrlFilterCaseSensitive: true,
      requestMethods: ["get"],
      resourceTypes: this.isBehindWorker ? ["main_frame", "xmlhttprequest"] : ["main_frame"],
    };
  }

  async #reload(url: string): Promise<void> {
    this.signal.throwIfAborted();
    const sent = new Promise<void>((resolve) => {
      [this.#expected, this.#onSent] = [url, resolve];
    });
    chrome.tabs.reload(this.tabId).catch(() => this.abort());
    const timer = new AbortController();
    try {
      await abortable(Promise.race([sent, failAfterTimeout(timer.signal)]), this.signal);
    } finally {
      timer.abort();
    }
  }

  /** The tab's URL once it shows the 401, which may have changed that URL within its origin. */
  async #shownUrl(commitSeconds: number): Promise<string> {
    for (let waited = 0; waited < TIMEOUT_SECONDS; waited += POLL_SECONDS) {
      const { url, pendingUrl, status } = await chrome.tabs.get(this.tabId);
      if (url && status === "complete" && isSamePage(url, this.url)) return url;
      const isCommitted = waited >= commitSeconds && !pendingUrl && !this.wasDropped;
      if (url && isCommitted && new URL(url).origin === new URL(this.url).origin) return url;
      await sleep(POLL_SECONDS, this.signal);
    }
    throw new VeilkitError("unsupported", "the tab did not show the page that asked for a token");
  }
}

/** A browser may stop a script that only sleeps, and nobody would hear that the reload failed. */
async function failAfterTimeout(signal: AbortSignal): Promise<never> {
  for (let waited = 0; waited < TIMEOUT_SECONDS; waited++) {
    await sleep(1, signal);
    await chrome.runtime.getPlatformInfo();
  }
  const message =
    "the reload made no request that could carry the token. A service worker may have answered it";
  throw new VeilkitError("unsupported", message);
}
