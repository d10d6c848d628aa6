import type { TokenClient } from "veilkit/tokens";

// All three steps in one call.
export async function open(client: TokenClient, url: string): Promise<Response> {
  return client.fetch(url);
}

// Or the issuance alone, which gives the value of Authorization.
export async function issue(client: TokenClient, challenge: string, origin: string): Promise<string> {
  return client.authorize(challenge, { origin });
}

// Or ahead of time. With the issuer's batch option, one request fills the wallet.
export async function stock(client: TokenClient, challenge: string, origin: string): Promise<number> {
  return client.prefetch(challenge, { origin, count: 10 });
}
