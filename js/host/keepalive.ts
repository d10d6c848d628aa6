/** What `fetch` allows all of a page's `keepalive` bodies together. */
const QUOTA_BYTES = 64 * 1024;
/** Browsers limit the number of such requests too. */
const LEAST_CHARGE_BYTES = 256;
/** Firefox and Chromium give the quota back some milliseconds after the answer is read. */
const RELEASE_MILLISECONDS = 100;

let charges: { bytes: number; until: number }[] = [];

/** Tells `send` whether a body of this size may be marked to outlive the page. */
export async function withKeepalive<T>(size: number, send: (keepalive: boolean) => Promise<T>): Promise<T> {
  const charge = { bytes: Math.max(size, LEAST_CHARGE_BYTES), until: Number.POSITIVE_INFINITY };
  charges = charges.filter(({ until }) => until > performance.now());
  if (charges.reduce((sum, { bytes }) => sum + bytes, charge.bytes) > QUOTA_BYTES) return send(false);
  charges.push(charge);
  try {
    return await send(true);
  } finally {
    charge.until = performance.now() + RELEASE_MILLISECONDS;
  }
}
