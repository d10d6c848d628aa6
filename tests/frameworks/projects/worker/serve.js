// Runs what wrangler would deploy. Its own development server asks Cloudflare about the client.
import { readdirSync } from "node:fs";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";

const wasm = readdirSync("out").filter((name) => name.endsWith(".wasm"));
const options = convertV4MiniflareOptions({
  cf: false,
  host: process.env.HOST,
  port: Number(process.env.PORT),
  compatibilityDate: process.argv[2],
  modulesRoot: "out",
  modules: [
    { type: "ESModule", path: "out/main.js" },
    ...wasm.map((name) => ({ type: "CompiledWasm", path: `out/${name}` })),
  ],
});
await new Miniflare(options).ready;
