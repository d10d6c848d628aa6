/**
 * The request that repeats `original` at the URL which answered, so that a token goes nowhere else.
 * There is none after a redirected POST or the like: `fetch` does not tell whether the redirect
 * kept the method and body, and a wrong guess could do the work twice.
 */
export declare function repeatAt(response: Response, original: Request): Request | undefined;
