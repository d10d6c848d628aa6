import { VeilkitError } from "../error.js";

/** A `fetch` that gets `Sec-` headers to the server by some way of its own says so by this mark. */
export type SecFetch = typeof fetch & { sendsSecHeaders?: boolean };

/** Whether the platform keeps scripts from setting a header, as browsers do and servers do not. */
export function isForbidden(name: string): boolean {
  return !new Request("https://probe.invalid/", { headers: { [name]: "?1" } }).headers.has(name);
}

/** Browsers drop forbidden headers without a word, and the attester's refusal would not tell why. */
export function requireSendable(prefix: string, fetch: SecFetch | undefined): void {
  if (fetch?.sendsSecHeaders === true) return;
  const name = `${prefix}Client`;
  if (!isForbidden(name)) return;
  throw new VeilkitError(
    "forbiddenHeader",
    `rate-limited tokens need the header ${name}, which browsers do not let scripts send. Set the issuer's ` +
      "headerPrefix to one that its attester accepts, or in an extension pass the fetch of veilkit/extension",
  );
}
