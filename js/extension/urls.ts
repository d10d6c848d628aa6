/** A URL without its fragment, which a server never sees. */
export function pageOf(url: string): string {
  return url.replace(/#.*/, "");
}

export function isSamePage(a: string, b: string): boolean {
  return pageOf(a) === pageOf(b);
}
