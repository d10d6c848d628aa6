import { parseArgs } from "node:util";
import type { Sandbox } from "veilkit/sandbox";
import { type Handler, type Server, serve } from "./serve.ts";
import { snippet } from "./snippet.ts";

/** The docs' examples and the example extension expect this one. */
const USUAL_PORT = 8081;
const [CANNOT_LISTEN, WRONG_USE] = [1, 2];

const HELP = `Serves test doubles of every server that veilkit talks to, to this machine alone.

Usage: veilkit sandbox [--port N]

  --port N      default ${USUAL_PORT}, or a free one if that is taken; 0 for any free one
  -h, --help    print this text`;

/** `veilkit sandbox`. */
export async function run(words: string[]): Promise<void> {
  let port: number | undefined;
  try {
    const options = { port: { type: "string" }, help: { type: "boolean", short: "h" } } as const;
    const { values } = parseArgs({ args: words, options });
    if (values.help) return console.log(HELP);
    port = values.port === undefined ? undefined : parsePort(values.port);
  } catch (error) {
    return fail(WRONG_USE, `${(error as Error).message}\n\n${HELP}`);
  }

  try {
    await start(port);
  } catch (error) {
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (syscall !== "listen") throw error;
    const reason = code === "EADDRINUSE" ? "is taken" : `cannot be used (${code})`;
    fail(CANNOT_LISTEN, `Port ${port ?? USUAL_PORT} ${reason}. Choose another with --port.`);
  }
}

async function start(port: number | undefined): Promise<void> {
  // Not at the top, so that the other commands do not wait for its large wasm.
  const { createSandbox } = await import("veilkit/sandbox");
  let example = "";
  const prepare = async (url: string): Promise<Handler> => {
    const sandbox = await createSandbox({ url });
    example = await snippet(sandbox, url);
    return forgetful(sandbox);
  };
  const { url } = await serve(prepare, port ?? USUAL_PORT).catch((error): Promise<Server> => {
    if (port === undefined && error.code === "EADDRINUSE") return serve(prepare);
    throw error;
  });
  console.log(`${url}\n\n${example}`);
}

/** Nobody can read `seen` here, and it would grow without end. */
function forgetful(sandbox: Sandbox): Handler {
  return (request) => sandbox.fetch(request).finally(() => sandbox.seen.splice(0));
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 0xffff) return Number(text);
  throw new Error("--port must be a number from 0 to 65535");
}

function fail(status: number, message: string): void {
  process.exitCode = status;
  console.error(message);
}
