import { VeilkitError } from "../error.js";

/** An API is there only if the manifest asks for it. Firefox has the name `chrome` too. */
export function requireApi(name: "alarms" | "declarativeNetRequest" | "webRequest"): void {
  if (globalThis.chrome?.[name]) return;
  const permission = name === "declarativeNetRequest" ? "declarativeNetRequestWithHostAccess" : name;
  const message = `this needs an extension's own script, and "${permission}" among its manifest's permissions`;
  throw new VeilkitError("invalidArgument", message);
}

/** Without it a rule is accepted, and does nothing. */
export async function requireHostPermission({ protocol, hostname, origin }: URL): Promise<void> {
  const has = (site: string): Promise<boolean> => chrome.permissions.contains({ origins: [`${site}/*`] });
  if ((await has(`${protocol}//${hostname}`)) || (await has(origin).catch(() => false))) return;
  const cure = `add "${protocol}//${hostname}/*" to host_permissions, and have the user grant it`;
  throw new VeilkitError("forbiddenHeader", `the extension may not set headers for ${origin}: ${cure}`);
}
