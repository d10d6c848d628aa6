import { call } from "../error.js";
import { generateIssuerKey } from "./issuer-key.js";
import { serverName } from "./network.js";
import type { Site } from "./site.js";
import type { TokenSandbox } from "./tokens-types.js";

export function tokenSandbox(site: Site): TokenSandbox {
  const issuerName = serverName(site.url);
  const directory = site.at("/.well-known/private-token-issuer-directory");
  return {
    protectedUrl: site.at("/origin/resource"),
    issuers: { [issuerName]: { directory } },
    protect(resource) {
      const query = new URLSearchParams(Object.entries(resource).map(([name, value]) => [name, `${value}`]));
      const attester = { requestUrl: `${site.at("/attester/token-request")}{?issuer}` };
      const issuer = {
        directory:
          resource.type === "rateLimited01" ? site.at("/.well-known/token-issuer-directory") : directory,
        ...(resource.type.startsWith("rateLimited") && attester),
        ...(resource.arcProfile && { arcProfile: resource.arcProfile }),
      };
      return { url: site.at(`/origin/resource?${query}`), issuers: { [issuerName]: issuer } };
    },
    async rotateTokenKeys({ rsaBits } = {}) {
      const key = await generateIssuerKey(rsaBits);
      call(() => site.servers.rotateTokenKeys(key));
    },
  };
}
