import { VeilkitError } from "../error.js";
import { sleep } from "../host/abort.js";
import { COMMIT_SECONDS } from "./reload.js";
import { isSamePage } from "./urls.js";

type Answer = chrome.webRequest.OnHeadersReceivedDetails & { originUrl?: string };

const MAX_REMEMBERED = 64;

/** Finds the navigations among the requests of sites' service workers, which name no tab. */
export class WorkerRequests {
  /** The IDs of the latest that asked for a page. */
  #forPages: string[] = [];

  onSent({ requestId, requestHeaders = [] }: chrome.webRequest.OnSendHeadersDetails): void {
    const accept = requestHeaders.find(({ name }) => name.toLowerCase() === "accept")?.value;
    if (accept?.startsWith("text/html"))
      this.#forPages = [...this.#forPages, requestId].slice(-MAX_REMEMBERED);
  }

  /** The tab that comes to show a request's URL. Throws if a page was asked for, and none does. */
  async tabOf({ requestId, url, initiator, originUrl }: Answer): Promise<number | undefined> {
    if ((initiator ?? originUrl)?.startsWith(location.origin)) return undefined;
    const isForPage = this.#forPages.includes(requestId);
    await sleep(COMMIT_SECONDS, undefined);
    const tabs = (await chrome.tabs.query({})).filter((tab) => tab.url && isSamePage(tab.url, url));
    const [latest] = tabs.sort((a, b) => (b.lastAccessed ?? 0) - (a.lastAccessed ?? 0));
    if (latest || !isForPage) return latest?.id;
    throw new VeilkitError(
      "unsupported",
      "the site's service worker was challenged for a page that no tab shows",
    );
  }
}
