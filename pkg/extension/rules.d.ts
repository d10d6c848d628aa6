/** Sets `headers` on the requests that meet `condition`, until `work` settles. */
export declare function withHeaders<T>(headers: [string, string][], condition: chrome.declarativeNetRequest.RuleCondition, work: () => Promise<T>): Promise<T>;
/** Removes the rules of workers and pages that ended in the middle of a request. */
export declare function sweep(): Promise<void>;
