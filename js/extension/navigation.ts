import { checkOptions, logError } from "../background.js";
import { VeilkitError } from "../error.js";
import type { TokenClient } from "../tokens/types.js";
import { Allowance } from "./allowance.js";
import { requireApi } from "./permissions.js";
import { Reload } from "./reload.js";
import { sweep } from "./rules.js";
import { WorkerRequests } from "./workers.js";

type Answer = chrome.webRequest.OnHeadersReceivedDetails;
type Requested = { requestId: string; url: string; tabId: number };
type Authorizer = Pick<TokenClient, "authorize">;

/** What `answerNavigations` takes. Only `client` is needed. */
export interface NavigationOptions {
  /** Opens the client, which decides whose challenges are answered. Called for each challenge. */
  client: () => Authorizer | Promise<Authorizer>;
  /** Match patterns of the pages. Default: all that the extension has a host permission for. */
  urls?: string[];
  /** The most tokens for one origin in a minute. Default 20, of which at most 3 are for one URL. */
  maxPerMinute?: number;
  /** Told why a challenge was not answered. Default: log it. */
  onError?: (error: unknown, url: string) => void;
}

/**
 * Answers a PrivateToken challenge to a tab's GET navigation. Call it once, at the background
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
  checkOptions(options, ["client", "onError"], ["urls", "maxPerMinute"]);
  const { client, urls = ["http://*/*", "https://*/*"], maxPerMinute = 20, onError = logError } = options;
  const navigations = new Navigations(client, new Allowance(maxPerMinute), onError);
  requireApi("webRequest");
  requireApi("declarativeNetRequest");
  void sweep();

  const { onBeforeRequest, onSendHeaders, onHeadersReceived, onErrorOccurred } = chrome.webRequest;
  const ofTabs = { urls, types: ["main_frame" as const] };
  const ofWorkers = { urls, types: ["xmlhttprequest" as const], tabId: chrome.tabs.TAB_ID_NONE };
  for (const filter of [ofTabs, ofWorkers]) {
    onBeforeRequest.addListener(
      skipPagesOwnRequests((request) => navigations.onRequest(request)),
      filter,
    );
    onSendHeaders.addListener(
      skipPagesOwnRequests((request) => navigations.onSent(request)),
      filter,
      ["requestHeaders"],
    );
    onHeadersReceived.addListener(
      skipPagesOwnRequests((answer) => navigations.onAnswer(answer)),
      filter,
      ["responseHeaders"],
    );
    onErrorOccurred.addListener(
      skipPagesOwnRequests((failure) => navigations.onFailure(failure)),
      filter,
    );
  }
  chrome.tabs.onRemoved.addListener((tabId) => navigations.onClose(tabId));
}

/** What is known of each tab's challenges. */
class Navigations {
  readonly #client: NavigationOptions["client"];
  readonly #allowance: Allowance;
  readonly #onError: (error: unknown, url: string) => void;
  /** By tab. */
  readonly #reloads = new Map<number, Reload>();
  /** The IDs of requests under way for pages that the user has not gone to, and may never. */
  readonly #prefetches = new Set<string>();
  readonly #workers = new WorkerRequests();

  constructor(
    client: NavigationOptions["client"],
    allowance: Allowance,
    onError: (error: unknown, url: string) => void,
  ) {
    this.#client = client;
    this.#allowance = allowance;
    this.#onError = onError;
  }

  onRequest(request: Requested): void {
    if ([...this.#reloads.values()].some((reload) => reload.claims(request))) return;
    const reload = this.#reloads.get(request.tabId);
    // Chromium, whose requests have this member, tells of a prefetch as of a navigation. Only the headers differ.
    if ("documentLifecycle" in request) reload?.otherRequestIds.add(request.requestId);
    else reload?.abort();
  }

  onSent(request: chrome.webRequest.OnSendHeadersDetails): void {
    const reload = this.#reloads.get(request.tabId);
    const isOther = reload?.otherRequestIds.delete(request.requestId);
    if (headerOf(request.requestHeaders, "sec-purpose").startsWith("prefetch")) {
      this.#prefetches.add(request.requestId);
      return;
    }
    if (isOther) reload?.abort();
    this.#sentBy(request)?.onSent();
    if (request.tabId < 0) this.#workers.onSent(request);
  }

  onFailure({ requestId, tabId, url }: Requested): void {
    if (this.#prefetches.delete(requestId)) return;
    const reload = this.#reloads.get(tabId);
    if (reload?.otherRequestIds.delete(requestId)) reload.abort();
    if (reload?.url === url) reload.wasDropped = true;
  }

  onClose(tabId: number): void {
    this.#reloads.get(tabId)?.abort();
    this.#reloads.delete(tabId);
  }

  async onAnswer(answer: Answer): Promise<void> {
    if (this.#prefetches.delete(answer.requestId)) return;
    const [header, earlier, { url }] = [challengeOf(answer), this.#sentBy(answer), answer];
    const location = redirectOf(answer);
    if (location) earlier?.onRedirect(location);
    if (!header) return;
    let reload: Reload | undefined;
    try {
      const isBehindWorker = answer.tabId < 0;
      const tabId = isBehindWorker ? (earlier?.tabId ?? (await this.#workers.tabOf(answer))) : answer.tabId;
      if (tabId === undefined) return;
      requireGet(answer);
      this.#allowance.admit(tabId, url, earlier?.answered ?? [], performance.now());

      this.#reloads.get(tabId)?.abort();
      reload = new Reload(tabId, url, isBehindWorker, earlier?.answered ?? []);
      this.#reloads.set(tabId, reload);
      const { signal } = reload;
      await reload.run(async () => {
        this.#allowance.draw(tabId, url, performance.now());
        stayAwake();
        return (await this.#client()).authorize(header, { origin: url, signal });
      });
    } catch (error) {
      if (!reload?.signal.aborted) this.#onError(error, url);
    }
  }

  /** The reload whose token a request has, or had before a redirect. */
  #sentBy({ requestId }: Requested): Reload | undefined {
    return [...this.#reloads.values()].find((reload) => reload.requestId === requestId);
  }
}

/** Chromium reads a filter for no tab as one for any, and so tells of a page's own requests too. */
function skipPagesOwnRequests<Details extends { tabId: number; type: string }>(
  listener: (details: Details) => unknown,
): (details: Details) => undefined {
  return (details) => {
    if (details.type === "main_frame" || details.tabId < 0) listener(details);
  };
}

function requireGet({ method }: Answer): void {
  if (method === "GET") return;
  throw new VeilkitError("unsupported", `a ${method} gets no token, as a reload would do its work twice`);
}

function challengeOf(answer: Answer): string | undefined {
  const header = headerOf(answer.responseHeaders, "www-authenticate");
  return answer.statusCode === 401 && /PrivateToken/i.test(header) ? header : undefined;
}

function redirectOf(answer: Answer): string | undefined {
  const location =
    answer.statusCode >= 300 && answer.statusCode < 400 && headerOf(answer.responseHeaders, "location");
  return location && URL.canParse(location, answer.url) ? new URL(location, answer.url).href : undefined;
}

function headerOf(headers: Answer["responseHeaders"], wanted: string): string {
  const lines = (headers ?? []).filter(({ name }) => name.toLowerCase() === wanted);
  return lines.map(({ value }) => value).join(", ");
}

/** The allowance is in memory, and a browser stops a script after 30 s without a call to its APIs. */
function stayAwake(): void {
  for (const seconds of [20, 40]) setTimeout(() => chrome.runtime.getPlatformInfo(), seconds * 1000);
}
