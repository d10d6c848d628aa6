// All that the jobs talk to: a page, the project's files, aggregators, origins and issuers.
import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { TokenChallenge, WWWAuthenticateHeader } from "@cloudflare/privacypass-ts";
import { createSandbox } from "veilkit/sandbox";
import type { Issuer } from "veilkit/tokens";
import type { Handler } from "../../cli/sandbox/serve.ts";
import { files } from "../../www/server/http.ts";
import { newReceipts, outsideReceipts } from "./receipts.ts";
import { createRsaIssuer } from "./rsa-issuer.ts";
import { Tasks } from "./tasks.ts";

/** A resource that wants a token. */
export interface Protected {
  origin: string;
  /** Its `WWW-Authenticate`. */
  header: string;
  issuers: Record<string, Issuer>;
  requestUrl: string;
}

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SANDBOX_TYPES = { 1: "voprf", 5: "ristretto", arc: "arc" } as const;

const IMPORTS = Object.fromEntries(
  ["dap", "tokens", "receipts"].map((name) => [`veilkit/${name}`, `/pkg/${name}.js`]),
);
const PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script>`;
/** The page is isolated, so that its clock is fine enough. */
const PAGE_HEADERS = {
  "content-type": "text/html",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

export async function createSite(url: string): Promise<Handler> {
  const [sandbox, rsa, file] = [await createSandbox({ url }), createRsaIssuer(), gzippedFiles()];
  const tasks = new Tasks(sandbox);
  const challenge = new TokenChallenge(2, "rsa.example", new Uint8Array(32), [new URL(url).host]);
  const spent = new Set<string>();

  async function protect(type: 2 | keyof typeof SANDBOX_TYPES): Promise<Protected> {
    if (type === 2) {
      const header = new WWWAuthenticateHeader(challenge, rsa.tokenKey).toString(true);
      const issuers = { [challenge.issuerName]: { directory: `${url}/rsa/directory` } };
      return { origin: `${url}/rsa/protected`, header, issuers, requestUrl: `${url}/rsa/token-request` };
    }
    const { url: origin, issuers } = sandbox.protect({
      type: SANDBOX_TYPES[type],
      limit: 10_000,
      freshContext: false,
    });
    const header = (await sandbox.fetch(origin)).headers.get("www-authenticate") ?? "";
    return { origin, header, issuers, requestUrl: `${url}/issuer/token-request` };
  }

  function redeem({ headers }: Request): Response {
    const [, text = ""] = /token="?([\w-]+)/.exec(headers.get("authorization") ?? "") ?? [];
    const token = Buffer.from(text, "base64url");
    const answersChallenge = token.includes(createHash("sha256").update(challenge.serialize()).digest());
    const isGood = answersChallenge && rsa.hasSigned(token) && !spent.has(text);
    spent.add(text);
    return new Response(null, { status: isGood ? 200 : 401 });
  }

  const directory = {
    "issuer-request-uri": `${url}/rsa/token-request`,
    "token-keys": [{ "token-type": 2, "token-key": Buffer.from(rsa.tokenKey).toString("base64url") }],
  };
  const routes: Record<string, Handler> = {
    "/": () => new Response(PAGE, { headers: PAGE_HEADERS }),
    "/rsa/directory": () => Response.json(directory, { headers: { "cache-control": "max-age=3600" } }),
    "/rsa/token-request": async (request) =>
      rsa.issue(request.headers.get("content-type"), new Uint8Array(await request.arrayBuffer())),
    "/rsa/protected": redeem,
    "/orders/challenge": async (request) => Response.json(await protect((await request.json()).type)),
    "/orders/outside-receipts": async (request) => Response.json(outsideReceipts(await request.json())),
    "/orders/new-receipts": async (request) => Response.json(newReceipts(sandbox, await request.json())),
    "/orders/task": async (request) => Response.json(await tasks.add(await request.json())),
    "/orders/aggregation": async (request) => Response.json(await tasks.aggregate(await request.json())),
  };
  return (request) => {
    const { pathname } = new URL(request.url);
    return (routes[pathname] ?? (/^\/(pkg|target)\//.test(pathname) ? file : sandbox.fetch))(request);
  };
}

/** Each is compressed once, so that only the first page waits for that. */
function gzippedFiles(): Handler {
  const [plain, done] = [files(ROOT), new Map<string, Uint8Array<ArrayBuffer>>()];
  return async (request) => {
    const response = await plain(request);
    if (!response.ok) return response;
    const body = done.get(request.url) ?? gzipSync(await response.arrayBuffer(), { level: 9 });
    done.set(request.url, body);
    response.headers.set("content-encoding", "gzip");
    return new Response(body, response);
  };
}
