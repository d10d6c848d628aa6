import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createSandbox } from "veilkit/sandbox";
import { type Server, serve } from "../../cli/sandbox/serve.ts";
import { bundle, demoConfig } from "../../webpack.config.js";
import { files } from "./http.ts";

/** Serves the sandbox on one origin and the page on another, so that every request crosses origins. */
export async function startDemo(port = 0, sandboxPort = 0): Promise<Server & { sandboxUrl: string }> {
  const folder = await mkdtemp(join(tmpdir(), "veilkit-demo-"));
  const servers: Server[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(servers.map((server) => server.close()));
    await rm(folder, { recursive: true });
  };
  try {
    const page = await serve(() => files(folder), port);
    servers.push(page);
    const sandbox = await serve(async (url) => (await createSandbox({ url })).fetch, sandboxPort);
    servers.push(sandbox);
    await bundle(demoConfig(folder, sandbox.url));
    return { url: page.url, sandboxUrl: sandbox.url, close };
  } catch (error) {
    await close();
    throw error;
  }
}
