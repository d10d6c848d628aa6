// Session rules outlive the worker that added them. So a rule's owner holds a Web Lock of its ID,
// which the browser releases however the owner ends: a rule without its lock is litter.

import { logError } from "../background.js";

/** docs/extensions.md reserves these. */
const FIRST_ID = 2_000_000_000;
const ID_COUNT = 1_000_000;
/** An "allow" rule of the extension's own cancels header rules of no higher priority. */
const PRIORITY = 2_000_000_000;

const lockOf = (id: number): string => `veilkit/rule/${id}`;

const remove = (id: number): Promise<void> =>
  chrome.declarativeNetRequest.updateSessionRules({ removeRuleIds: [id] });

/** Sets `headers` on the requests that meet `condition`, until `work` settles. */
export async function withHeaders<T>(
  headers: [string, string][],
  condition: chrome.declarativeNetRequest.RuleCondition,
  work: () => Promise<T>,
): Promise<T> {
  const requestHeaders = headers.map(([header, value]) => ({ header, operation: "set" as const, value }));
  const id = FIRST_ID + Math.floor(Math.random() * ID_COUNT);
  const done = await navigator.locks.request(lockOf(id), { ifAvailable: true }, async (lock) => {
    if (!lock) return undefined;
    const rule = {
      id,
      priority: PRIORITY,
      condition,
      action: { type: "modifyHeaders" as const, requestHeaders },
    };
    await chrome.declarativeNetRequest.updateSessionRules({ removeRuleIds: [id], addRules: [rule] });
    try {
      return { outcome: await work() };
    } finally {
      await remove(id);
    }
  });
  return done ? done.outcome : withHeaders(headers, condition, work);
}

/** Removes the rules of workers and pages that ended in the middle of a request. */
export async function sweep(): Promise<void> {
  try {
    for (const { id } of await chrome.declarativeNetRequest.getSessionRules()) {
      if (id < FIRST_ID || id >= FIRST_ID + ID_COUNT) continue;
      await navigator.locks.request(lockOf(id), { ifAvailable: true }, (lock) => lock && remove(id));
    }
  } catch (error) {
    logError(error);
  }
}
