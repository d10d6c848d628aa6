import { createExtensionFetch } from "veilkit/extension";
import { createTokenClient, type TokenClient } from "veilkit/tokens";
import { readSettings } from "./settings.ts";

const fetch = createExtensionFetch();

export async function openClient(): Promise<TokenClient> {
  const { sandbox } = await readSettings();
  const issuer = {
    directory: `${sandbox}/.well-known/private-token-issuer-directory`,
    requestUrl: `${sandbox}/attester/token-request{?issuer}`,
  };
  return createTokenClient({ issuers: { [new URL(sandbox).host]: issuer }, fetch });
}
