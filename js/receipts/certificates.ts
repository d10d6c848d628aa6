// Every receipt from one node carries the same certificates, and their checks are much of its cost.
import type { Check } from "./signatures.js";

/** What a certificate's signed part begins with, and that of a COSE message never does. */
const DER_SEQUENCE = 0x30;
const MOST_BYTES = 4096;
const MOST_CERTIFICATES = 32;

/**
 * The checks that held, each written out whole. That says only that a key signed some bytes:
 * whether the key is trusted is decided anew in each call.
 */
const held = new Set<string>();

/** Gives the verdict of `verify`, unless this very check of a certificate has held before. */
export async function oncePerCertificate(check: Check, verify: () => Promise<boolean>): Promise<boolean> {
  const { key, hash, saltLength, message, signature } = check;
  if (message[0] !== DER_SEQUENCE || message.length > MOST_BYTES) return verify();
  const whole = [key.kind, key.bytes, hash, saltLength, message, signature].join(" ");
  if (held.has(whole)) return true;
  if (!(await verify())) return false;
  if (held.size >= MOST_CERTIFICATES) held.clear();
  held.add(whole);
  return true;
}
