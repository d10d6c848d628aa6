import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import type { Handler } from "../../cli/sandbox/serve.ts";

export { serve } from "../../cli/sandbox/serve.ts";

const MEDIA_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
};

/** Serves the files of a folder under a Content-Security-Policy. */
export function files(folder: string, policy = "script-src 'self' 'wasm-unsafe-eval'"): Handler {
  return async (request) => {
    // The URL parser has resolved every "..", and nothing is decoded, so the path stays inside.
    const path = new URL(request.url).pathname.replace(/\/$/, "/index.html");
    const type = MEDIA_TYPES[extname(path)];
    const content = type && (await readFile(join(folder, path)).catch(() => undefined));
    if (!content) return new Response(null, { status: 404 });
    return new Response(content, { headers: { "content-type": type, "content-security-policy": policy } });
  };
}
