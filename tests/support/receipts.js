// Builds receipts, sound or with one fault, on Node's own cryptography.
import { createHash, generateKeyPairSync, sign } from "node:crypto";

export const sha256 = (...parts) =>
  createHash("sha256")
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest();

/** A CBOR map, whose labels may repeat. Entries without a value are left out. */
export const map = (...entries) => ({ entries: entries.filter(([, value]) => value !== undefined) });

export function cbor(value) {
  const head = (major, number) => {
    if (number < 24) return Buffer.of((major << 5) | number);
    const size = [1, 2, 4].find((size) => number < 256 ** size);
    const bytes = Buffer.alloc(1 + size, (major << 5) | (24 + Math.log2(size)));
    bytes.writeUIntBE(number, 1, size);
    return bytes;
  };
  const sequence = (major, length, items) => Buffer.concat([head(major, length), ...items]);
  if (value === null) return Buffer.of(0xf6);
  if (typeof value === "boolean") return Buffer.of(value ? 0xf5 : 0xf4);
  if (typeof value === "number") return value < 0 ? head(1, -1 - value) : head(0, value);
  if (typeof value === "string") return sequence(3, Buffer.byteLength(value), [Buffer.from(value)]);
  if (value instanceof Uint8Array) return sequence(2, value.length, [value]);
  if (Array.isArray(value)) return sequence(4, value.length, value.map(cbor));
  return sequence(5, value.entries.length, value.entries.flat().map(cbor));
}

export const sign1 = (...items) => Buffer.concat([Buffer.of(0xd2), cbor(items)]);

export function ledgerKey(namedCurve = "P-384") {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve });
  return {
    privateKey,
    id: sha256(publicKey.export({ type: "spki", format: "der" })).toString("hex"),
    pem: publicKey.export({ type: "spki", format: "pem" }),
    jwk: publicKey.export({ format: "jwk" }),
  };
}

export const CLAIM = sha256("claim");
export const LEAF = [sha256("transaction"), "ce:2.7:00", CLAIM];
export const PATH = [
  [true, sha256("left")],
  [false, sha256("right")],
];

export const proof = (leaf = LEAF, path = PATH) => cbor(map([1, leaf], [2, path]));

export const rootOf = ([transaction, evidence, claim] = LEAF, path = PATH) =>
  path.reduce(
    (node, [left, sibling]) => (left ? sha256(sibling, node) : sha256(node, sibling)),
    sha256(transaction, sha256(evidence), claim),
  );

/** The signature covers whatever `changes` make of the receipt, so only the check at issue can fail. */
export function receipt(key, changes = {}) {
  const { leaf = LEAF, path = PATH, algorithm = -35, structure = 2, payload = null } = changes;
  const { proofs = map([-1, [proof(leaf, path)]]), headers = [], unprotected = [] } = changes;
  const keyId = "keyId" in changes ? changes.keyId : Buffer.from(key.id);
  const claims = map([1, "ledger.example"], [6, 1_700_000_000]);
  const header = cbor(map([395, structure], [1, algorithm], [4, keyId], [15, claims], ...headers));
  const message = cbor(["Signature1", header, Buffer.of(), rootOf(leaf, path)]);
  const signature = sign(algorithm === -7 ? "sha256" : "sha384", message, {
    key: key.privateKey,
    dsaEncoding: "ieee-p1363",
  });
  return sign1(header, map([396, proofs], ...unprotected), payload, signature);
}
