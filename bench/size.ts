import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** What a page without a bundler downloads for an entry point, each file gzipped by itself. */
export function gzippedBytes(entryPoint: string): { scripts: number; wasm: number } {
  const files = new Set([import.meta.resolve(`veilkit/${entryPoint}`)]);
  const sizes = { scripts: 0, wasm: 0 };
  // A Set is iterated to its end even while it grows.
  for (const file of files) {
    const content = readFileSync(new URL(file));
    const isWasm = file.endsWith(".wasm");
    sizes[isWasm ? "wasm" : "scripts"] += gzipSync(content, { level: 9 }).length;
    const references = isWasm ? [] : `${content}`.matchAll(/(?<=from "|new URL\(")\.[^"]+/g);
    for (const [path] of references) files.add(new URL(path, file).href);
  }
  return sizes;
}
