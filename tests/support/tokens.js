import { createTokenClient, memoryStore, parseChallenges } from "veilkit/tokens";
import { opaque } from "./helpers.js";

export const base64url = (bytes) => Buffer.from(bytes).toString("base64url");

/** The bytes of the token in an `Authorization` value. */
export const tokenOf = (authorization) => Buffer.from(authorization.match(/"(.*)"/)[1], "base64url");

/** A `WWW-Authenticate` value. ARC has a `credentialContext`, and `parameters` may be bytes. */
export function challengeHeader({
  type,
  issuer,
  context = "",
  origins = "",
  credentialContext,
  ...parameters
}) {
  const fields = [Buffer.of(type >> 8, type), opaque(2, issuer), opaque(1, context), opaque(2, origins)];
  const challenge = Buffer.concat(
    credentialContext === undefined ? fields : [...fields, opaque(1, credentialContext)],
  );
  const written = Object.entries({ challenge, ...parameters })
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => `${name}=${value instanceof Uint8Array ? `"${base64url(value)}"` : value}`);
  return `PrivateToken ${written.join(", ")}`;
}

/** One of the sandbox's resources, and a store. Each `open` stands for a tab on that store. */
export async function visit(
  sandbox,
  resource,
  { store = memoryStore(), host, create = createTokenClient, ...shared } = {},
) {
  const protection = sandbox.protect(resource);
  const url = host ? Object.assign(new URL(protection.url), { host }).href : protection.url;
  const [[name, settings]] = Object.entries(protection.issuers);
  const warnings = [];
  const open = ({ issuer, ...options } = {}) =>
    create({
      issuers: { [name]: { ...settings, ...shared.issuer, ...issuer } },
      fetch: shared.fetch ?? sandbox.fetch,
      store,
      onWarning: (warning) => warnings.push(warning),
      ...options,
    });
  const challenge = async () => (await sandbox.fetch(url)).headers.get("www-authenticate");
  const [{ tokenKey }] = await parseChallenges(await challenge());
  sandbox.seen.length = 0;
  return {
    name,
    url,
    store,
    warnings,
    tokenKey,
    open,
    challenge,
    client: await open(),
    redeem: async (authorization) => (await sandbox.fetch(url, { headers: { authorization } })).status,
    issuances: () => sandbox.seen.filter(({ method }) => method === "POST"),
  };
}
