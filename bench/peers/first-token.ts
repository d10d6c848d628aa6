import type * as privacypass from "@cloudflare/privacypass-ts";

type Library = Pick<
  typeof privacypass,
  "AuthorizationHeader" | "sendTokenRequest" | "WWWAuthenticateHeader"
> &
  Pick<typeof privacypass.publicVerif, "BlindRSAMode" | "Client">;

/** The steps of privacypass-ts's own `fetchToken`, which knows only directories at https addresses. */
export function firstTokenWith(library: Library): (header: string, directory: string) => Promise<string> {
  const { AuthorizationHeader, BlindRSAMode, Client, sendTokenRequest, WWWAuthenticateHeader } = library;
  return async (header, directory) => {
    const [asked] = WWWAuthenticateHeader.parse(header);
    if (!asked) throw new Error("the header has no challenge");
    const client = new Client(BlindRSAMode.PSS);
    const requestUrl = (await (await fetch(directory)).json())["issuer-request-uri"];
    const request = await client.createTokenRequest(asked.challenge, asked.tokenKey);
    const answer = await sendTokenRequest(request.serialize(), requestUrl);
    return new AuthorizationHeader(await client.finalize(client.deserializeTokenResponse(answer))).toString();
  };
}
