// Builds receipts, sound or with one fault, on Node's own cryptography.
import { constants, createHash, generateKeyPairSync, sign } from "node:crypto";

export const sha256 = (...parts) =>
  createHash("sha256")
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest();

/** A CBOR map, whose labels may repeat. Entries without a value are left out. */
export const map = (...entries) => ({ entries: entries.filter(([, value]) => value !== undefined) });

/** CBOR that is encoded already. */
export const raw = (hex) => ({ encoded: Buffer.from(hex, "hex") });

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
  return value.encoded ?? sequence(5, value.entries.length, value.entries.flat().map(cbor));
}

export const sign1 = (...items) => Buffer.concat([Buffer.of(0xd2), cbor(items)]);

/** `kind` is a curve, "ed25519", or the bits of an RSA key. */
export function ledgerKey(kind = "P-384") {
  const type = { ed25519: "ed25519" }[kind] ?? (typeof kind === "number" ? "rsa" : "ec");
  const { publicKey, privateKey } = generateKeyPairSync(type, { namedCurve: kind, modulusLength: kind });
  const [der, pem] = ["der", "pem"].map((format) => publicKey.export({ type: "spki", format }));
  const jwk = publicKey.export({ format: "jwk" });
  return { publicKey, privateKey, id: sha256(der).toString("hex"), der, pem, jwk };
}

export function coseKey(jwk, ...more) {
  const bytes = (name) => jwk[name] && Buffer.from(jwk[name], "base64url");
  if (jwk.kty === "RSA") return map([1, 3], [-1, bytes("n")], [-2, bytes("e")], [-3, bytes("d")]);
  const curve = { "P-256": 1, "P-384": 2, "P-521": 3, Ed25519: 6 }[jwk.crv];
  return map([1, jwk.y ? 2 : 1], [-1, curve], [-2, bytes("x")], [-3, bytes("y")], [-4, bytes("d")], ...more);
}

/** The ways in which editors and shells save a text. */
export function savedAs(text) {
  const utf16 = (prefix) => Buffer.from(prefix + text, "utf16le");
  const texts = [text, `\ufeff${text}`, `\n  ${text}\n\n`, `${text}\n`.replaceAll("\n", "\r\n")];
  return [
    ...texts,
    ...texts.map((one) => Buffer.from(one)),
    utf16("\ufeff"),
    utf16("\ufeff").swap16(),
    utf16(""),
  ];
}

const HASHES = { 7: 256, 9: 256, 35: 384, 36: 512, 37: 256, 38: 384, 39: 512, 51: 384 };
const P384_ORDER =
  0xffffffffffffffffffffffffffffffffffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52973n;

/** A COSE_Sign1's signature. `half` chooses a P-384 signature's s. */
export function coseSignature(key, algorithm, header, payload, half) {
  const bits = key.jwk.kty === "OKP" ? undefined : (HASHES[-algorithm] ?? 384);
  const signature = sign(bits && `sha${bits}`, cbor(["Signature1", header, Buffer.of(), payload]), {
    key: key.privateKey,
    dsaEncoding: "ieee-p1363",
    ...(key.jwk.kty === "RSA" && { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: bits / 8 }),
  });
  if (!half) return signature;
  const s = BigInt(`0x${signature.toString("hex", 48)}`);
  const chosen = s > P384_ORDER / 2n === (half === "high") ? s : P384_ORDER - s;
  return signature.fill(chosen.toString(16).padStart(96, "0"), 48, 96, "hex");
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
  const { leaf = LEAF, path = PATH, root = rootOf(leaf, path), payload = null, half } = changes;
  const { proofs = map([-1, [proof(leaf, path)]]), headers = [], unprotected = [] } = changes;
  const usual = { algorithm: -35, structure: 2, keyId: Buffer.from(key.id), issuer: "ledger.example" };
  const { algorithm, structure, keyId, issuer } = { ...usual, ...changes };
  const claims = map([1, issuer], [6, 1_700_000_000]);
  const header = cbor(map([395, structure], [1, algorithm], [4, keyId], [15, claims], ...headers));
  const signature = coseSignature(key, algorithm, header, root, half);
  return sign1(header, map([396, proofs], ...unprotected), payload, signature);
}

/** A statement by `signer`: `bare`, a ledger's `receipt()` for it, and its transparent form `with()` some. */
export function statementBy(
  signer,
  { payload = Buffer.from("hello"), isDetached, algorithm = -7, ...more } = {},
) {
  const { headers = [], header = cbor(map([1, algorithm], ...headers)), unprotected = [] } = more;
  const signature = coseSignature(signer, algorithm, header, payload);
  const wrap = (unsigned) => sign1(header, unsigned, isDetached ? null : payload, signature);
  const leaf = [LEAF[0], LEAF[1], sha256(wrap(map()))];
  return {
    bare: wrap(map()),
    receipt: (ledger, changes = {}) => receipt(ledger, { leaf, ...changes }),
    with: (receipts) => wrap(map([394, receipts], ...unprotected)),
  };
}

/** The same, with one receipt from `ledger` inside. */
export function registered(ledger, signer, parts) {
  const statement = statementBy(signer, parts);
  return statement.with([statement.receipt(ledger)]);
}
