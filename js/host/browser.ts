/** In a page or one of its workers, where CORS applies. Servers' runtimes have no `origin`. */
export function isInBrowser(): boolean {
  return typeof globalThis.origin === "string";
}
