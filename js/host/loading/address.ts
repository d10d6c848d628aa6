import type { WasmSource } from "../types.js";

/** By its members, since Next's URLs and jsdom's are not of the platform's class. */
export function addressOf(source: WasmSource): string | undefined {
  if (typeof source === "string") return source;
  const { href, url } = source as Partial<URL & Response>;
  return href ?? url;
}
