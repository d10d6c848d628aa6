import { createTokenClient } from "veilkit/tokens";
import { sandboxUrl } from "../sandbox.ts";

export async function token(): Promise<string[]> {
  const steps: string[] = [];
  const recorded: typeof fetch = async (input, init) => {
    const response = await fetch(input, init);
    steps.push(`${response.status} ${new URL(response.url).pathname}`);
    return response;
  };

  const directory = `${sandboxUrl}/.well-known/private-token-issuer-directory`;
  const client = await createTokenClient({
    issuers: { [new URL(sandboxUrl).host]: { directory } },
    fetch: recorded,
  });
  const response = await client.fetch(`${sandboxUrl}/origin/resource`);

  return [...steps, await response.text()];
}
