import { fetchInWorker } from "./in-page.ts";

/** Set by webpack. A static build has none. */
declare const SANDBOX_URL: string | undefined;

export const isInPage: boolean = SANDBOX_URL === undefined;
export const sandboxUrl: string = SANDBOX_URL ?? "https://sandbox.invalid";
export const sandboxFetch: typeof fetch = isInPage ? fetchInWorker() : (input, init) => fetch(input, init);

/** For the sandbox's own routes, which stand in for what operators do out of band. */
export async function ask(path: string, body?: string): Promise<Response> {
  const response = await sandboxFetch(`${sandboxUrl}${path}`, {
    method: body === undefined ? "GET" : "POST",
    body,
  });
  if (!response.ok) throw new Error(`the sandbox answered ${path} with status ${response.status}`);
  return response;
}
