import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";

/** The most that a page may download for an entry point. CI holds the package to these. */
export const BUDGETS = {
  dap: 88_000,
  tokens: 138_000,
  "tokens/type2": 70_000,
  receipts: 80_000,
  ohttp: 45_000,
  telemetry: 33_000,
};

/** Those that are loaded only when they are needed. */
export const PARTS = ["authors", "batches", "ciphers", "ecdsa", "signatures", "vdafs", "xwing"];

export function gzipped(file: string, folder = "pkg"): number {
  return gzipSync(readFileSync(`${folder}/${file}`), { level: 9 }).length;
}

/** What a page without a bundler downloads for an entry point, each file gzipped by itself. */
export function download(entryPoint: string, folder = "pkg"): { scripts: number; wasm: number } {
  return {
    scripts: gzipped(`${entryPoint}.js`, folder),
    wasm: gzipped(`wasm/${basename(entryPoint)}.wasm`, folder),
  };
}
