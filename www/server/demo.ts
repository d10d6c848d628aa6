import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createSandbox } from "veilkit/sandbox";
import webpack, { type Configuration } from "webpack";
import { demoConfig } from "../../webpack.config.ts";
import { files, type Server, serve } from "./http.ts";

/** Serves the sandbox on one origin and the page on another, so that every request crosses origins. */
export async function startDemo(port = 0): Promise<Server & { sandboxUrl: string }> {
  const folder = await mkdtemp(join(tmpdir(), "veilkit-demo-"));
  const servers: Server[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(servers.map((server) => server.close()));
    await rm(folder, { recursive: true });
  };
  try {
    const page = await serve(() => files(folder), port);
    servers.push(page);
    const sandbox = await serve(async (url) => (await createSandbox({ url })).fetch);
    servers.push(sandbox);
    await bundle(demoConfig(sandbox.url, folder));
    return { url: page.url, sandboxUrl: sandbox.url, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function bundle(config: Configuration): Promise<void> {
  return new Promise((resolve, reject) => {
    webpack(config, (error, stats) => {
      if (error) reject(error);
      else if (stats?.hasErrors() || stats?.hasWarnings())
        reject(new Error(stats.toString("errors-warnings")));
      else resolve();
    });
  });
}
