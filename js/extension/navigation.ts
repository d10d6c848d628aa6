// Manifest V3 cannot hold a request while a token is fetched. So the 401 is shown, and the tab is
// reloaded under a rule that is removed as soon as that one request has its header.

import { VeilkitError } from "../error.js";
import { abortable, sleep } from "../host/abort.js";
import type { TokenClient } from "../tokens/types.js";
import { sweep, withHeaders } from "./rules.js";
import { checkOptions, logError, requireApi } from "./setup.js";

type Authorizer = Pick<TokenClient, "authorize">;

/** What `answerNavigations` takes. Only `client` is needed. */
export interface NavigationOptions {
  /** Opens the client, which decides whose challenges are answered. Called for each challenge. */
  client: () => Authorizer | Promise<Authorizer>;
  /** Match patterns of the pages. Default: all that the extension has a host permission for. */
  urls?: string[];
  /** Told why a challenge was not answered. Default: log it. */
  onError?: (error: unknown, url: string) => void;
}

/** How long a page may take to show its 401, and the reload to begin. */
const PATIENCE_SECONDS = 10;
const POLL_SECONDS = 0.025;
/** After a refused token, a page that reloads itself gets no other for this long. */
const PAUSE_SECONDS = 30;

/** One challenge in one tab, until the tab goes elsewhere. */
interface Attempt {
  url: string;
  controller: AbortController;
  /** There while the reload is awaited. */
  onReload?: () => void;
  /** The request that has the token. Its redirects keep the ID. */
  reloadId?: string;
}

/**
 * Answers a PrivateToken challenge to a tab's GET navigation, once. Call it once, at the background
 * script's top level: only listeners that are added there can wake it.
 *
 * @example
 * ```js
 * import { answerNavigations } from "veilkit/extension";
 * import { createTokenClient } from "veilkit/tokens";
 *
 * answerNavigations({
 *   client: () => createTokenClient({ issuers: { "issuer.example": {} } }),
 *   urls: ["https://origin.example/*"],
 * });
 * ```
 */
export function answerNavigations(options: NavigationOptions): void {
  checkOptions(options, ["client", "onError"], ["urls"]);
  const { client, urls = ["http://*/*", "https://*/*"], onError = logError } = options;
  requireApi("webRequest");
  requireApi("declarativeNetRequest");
  void sweep();

  const attempts = new Map<number, Attempt>();
  /** As "tab origin". A loop of reloads keeps the script alive, so memory will do. */
  const paused = new Set<string>();
  const filter = { urls, types: ["main_frame" as const] };

  chrome.webRequest.onBeforeRequest.addListener(({ tabId, requestId, url }): undefined => {
    const attempt = attempts.get(tabId);
    if (!attempt || attempt.reloadId === requestId) return;
    if (attempt.onReload && !attempt.reloadId && isSamePage(url, attempt.url)) attempt.reloadId = requestId;
    else attempt.controller.abort();
  }, filter);

  chrome.webRequest.onSendHeaders.addListener(({ tabId, requestId }) => {
    const attempt = attempts.get(tabId);
    if (attempt?.reloadId === requestId) attempt.onReload?.();
  }, filter);

  chrome.webRequest.onHeadersReceived.addListener(
    (response): undefined => {
      const { tabId, requestId, url } = response;
      const [header, place] = [challengeOf(response), `${tabId} ${new URL(url).origin}`];
      if (!header || paused.has(place)) return;
      if (attempts.get(tabId)?.reloadId === requestId) {
        paused.add(place);
        setTimeout(() => paused.delete(place), PAUSE_SECONDS * 1000);
        onError(new VeilkitError("rejected", "the page answered its token with a 401", { status: 401 }), url);
        return;
      }
      const attempt: Attempt = { url, controller: new AbortController() };
      const { signal } = attempt.controller;
      attempts.set(tabId, attempt);
      const authorize = async (): Promise<string> =>
        (await client()).authorize(header, { origin: url, signal });
      answer(tabId, attempt, authorize).catch((error: unknown) => signal.aborted || onError(error, url));
    },
    filter,
    ["responseHeaders"],
  );

  chrome.tabs.onRemoved.addListener((tabId) => {
    attempts.get(tabId)?.controller.abort();
    attempts.delete(tabId);
  });
}

async function answer(tabId: number, attempt: Attempt, authorize: () => Promise<string>): Promise<void> {
  const { signal } = attempt.controller;
  // Reloading before the 401 is shown would load the page before it.
  if (!(await shownUrl(tabId, attempt))) return;
  const authorization = await authorize();
  const url = await shownUrl(tabId, attempt);
  if (!url) return;

  const condition = {
    tabIds: [tabId],
    urlFilter: `|${url}|`,
    isUrlFilterCaseSensitive: true,
    resourceTypes: ["main_frame" as const],
  };
  await withHeaders(
    [["authorization", authorization]],
    { ...condition, requestMethods: ["get"] },
    async () => {
      signal.throwIfAborted();
      const sent = new Promise<void>((resolve) => {
        attempt.onReload = resolve;
      });
      chrome.tabs.reload(tabId).catch(() => attempt.controller.abort());
      await abortable(sent, AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_SECONDS * 1000)]));
    },
  ).finally(() => {
    attempt.onReload = undefined;
  });
}

/** The tab's URL once it has loaded the challenged page. Nothing if it does not get there. */
async function shownUrl(tabId: number, { url, controller }: Attempt): Promise<string | undefined> {
  for (let waited = 0; waited < PATIENCE_SECONDS; waited += POLL_SECONDS) {
    const tab = await chrome.tabs.get(tabId);
    if (tab.status === "complete" && tab.url && isSamePage(tab.url, url)) return tab.url;
    await sleep(POLL_SECONDS, controller.signal);
  }
  return undefined;
}

/** Other methods are left alone, as a reload would do their work twice. */
function challengeOf(response: chrome.webRequest.OnHeadersReceivedDetails): string | undefined {
  const { statusCode, method, tabId, responseHeaders = [] } = response;
  if (statusCode !== 401 || method !== "GET" || tabId < 0) return undefined;
  const lines = responseHeaders.filter(({ name }) => name.toLowerCase() === "www-authenticate");
  const header = lines.map(({ value }) => value).join(", ");
  return /PrivateToken/i.test(header) ? header : undefined;
}

function isSamePage(a: string, b: string): boolean {
  return a.split("#")[0] === b.split("#")[0];
}
