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
    protect({ batch, directory: oddity, grantsAtMost, spoilsBatch, ...resource }) {
      const isAttested = resource.type.startsWith("rateLimited") || oddity === "nested";
      const ofIssuer = queryOf({ grantsAtMost, spoilsBatch });
      const attester = `${site.at("/attester/token-request")}${ofIssuer}{${ofIssuer ? "&" : "?"}issuer}`;
      const isOlder = resource.type === "rateLimited01" && !oddity;
      const issuer = {
        directory: isOlder ? site.at("/.well-known/token-issuer-directory") : directory + queryOf({ oddity }),
        ...((isAttested || ofIssuer) && { requestUrl: attester }),
        ...(resource.arcProfile && { arcProfile: resource.arcProfile }),
        ...(batch && { batch }),
      };
      return { url: site.at(`/origin/resource${queryOf(resource)}`), issuers: { [issuerName]: issuer } };
    },
    async rotateTokenKeys({ rsaBits } = {}) {
      const key = await generateIssuerKey(rsaBits);
      call(() => site.servers.rotateTokenKeys(key));
    },
  };
}

/** The servers read their options from the URL. */
function queryOf(options: object): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.length > 0 ? `?${new URLSearchParams(given)}` : "";
}
