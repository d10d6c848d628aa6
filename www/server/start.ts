import { startDemo } from "./demo.ts";

/** The example extension expects the sandbox at the second. */
const [PAGE_PORT, SANDBOX_PORT] = [8080, 8081];

const chosen = process.env.PORT === undefined ? undefined : Number(process.env.PORT);
const demo = await startDemo(chosen ?? PAGE_PORT, SANDBOX_PORT).catch((error: NodeJS.ErrnoException) => {
  if (error.code === "EADDRINUSE") return startDemo(chosen);
  throw error;
});

console.log(`veilkit's demo is at ${demo.url}/`);
console.log(`Its sandbox listens on port ${new URL(demo.sandboxUrl).port}. Ctrl-C stops both.`);

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => void demo.close().finally(() => process.exit()));
}
