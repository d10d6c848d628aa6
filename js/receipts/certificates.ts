const MAX_REMEMBERED = 32;

/** The checks of certificates that held, by the keys that src/receipts/cache_key.rs gives them. */
const remembered = new Set<string>();

/** Gives the verdict of `verify`, unless the check with this key has held before. */
export async function oncePerCertificate(
  cacheKey: string | undefined,
  verify: () => Promise<boolean>,
): Promise<boolean> {
  if (cacheKey === undefined) return verify();
  if (remembered.has(cacheKey)) return true;
  if (!(await verify())) return false;
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  remembered.add(cacheKey);
  return true;
}
