import { startDemo } from "./demo.ts";

const DEFAULT_PORT = 8080;

const demo = await startDemo(Number(process.env.PORT ?? DEFAULT_PORT)).catch(
  (error: NodeJS.ErrnoException) => {
    if (error.code === "EADDRINUSE" && process.env.PORT === undefined) return startDemo();
    throw error;
  },
);

console.log(`veilkit's demo is at ${demo.url}/`);
console.log(`Its sandbox listens on port ${new URL(demo.sandboxUrl).port}. Ctrl-C stops both.`);

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => void demo.close().finally(() => process.exit()));
}
