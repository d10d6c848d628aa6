// Builds chains of certificates, sound or with one fault, on Node's own cryptography.
import { constants, createHash, sign } from "node:crypto";
import { ledgerKey } from "./receipts.js";

export function der(tag, ...parts) {
  const content = Buffer.concat(parts.flat().map((part) => Buffer.from(part)));
  const { length } = content;
  const head = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.of(tag, ...head), content]);
}

export const sequence = (...items) => der(0x30, ...items);
const small = (number, tag = 2) => der(tag, Buffer.of(number));

export function oid(dotted) {
  const [first, second, ...rest] = dotted.split(".").map(BigInt);
  const digits = (arc, more = 0) => [
    ...(arc > 127n ? digits(arc >> 7n, 128) : []),
    Number(arc & 127n) | more,
  ];
  return der(6, Buffer.from([40n * first + second, ...rest].flatMap((arc) => digits(arc))));
}

const ATTRIBUTES = { CN: "2.5.4.3", O: "2.5.4.10", email: "1.2.840.113549.1.9.1" };

/** Each attribute is `[type, value, tag?]`. */
export const name = (...attributes) =>
  sequence(
    attributes.map(([type, value, tag = type === "email" ? 0x16 : 0x0c]) =>
      der(0x31, sequence(oid(ATTRIBUTES[type]), der(tag, value))),
    ),
  );

export const extension = (id, value, isCritical) =>
  sequence(oid(id), isCritical ? small(255, 1) : [], der(4, value));

/** General names. */
export const [email, dns, uri, directory, address] = [0x81, 0x82, 0x86, 0xa4, 0x87].map(
  (tag) => (value) => der(tag, value),
);

const optional = (number, tag) => (number === undefined ? [] : small(number, tag));
const subtrees = (tag, names) =>
  names
    ? der(
        tag,
        names.map((base) => sequence(base)),
      )
    : [];

export const extensions = {
  authority: (length) => extension("2.5.29.19", sequence(small(255, 1), optional(length)), true),
  keyUsage: (bit) => extension("2.5.29.15", der(3, Buffer.of(7 - bit, 128 >> bit)), true),
  usages: (...ids) => extension("2.5.29.37", sequence(ids.map(oid)), true),
  names: (...names) => extension("2.5.29.17", sequence(names)),
  constraints: ({ permitted, excluded }) =>
    extension("2.5.29.30", sequence(subtrees(0xa0, permitted), subtrees(0xa1, excluded)), true),
  policies: (...ids) => extension("2.5.29.32", sequence(ids.map((id) => sequence(oid(id)))), true),
  mapping: (from, to) => extension("2.5.29.33", sequence(sequence(oid(from), oid(to))), true),
  policyLimits: (explicit, mapping) =>
    extension("2.5.29.36", sequence(optional(explicit, 0x80), optional(mapping, 0x81)), true),
  inhibitAny: (after) => extension("2.5.29.54", small(after), true),
};

function algorithm({ jwk }, bits, saltLength) {
  const place = [256, 384, 512].indexOf(bits);
  if (jwk.kty === "OKP") return sequence(oid("1.3.101.112"));
  if (jwk.kty === "EC") return sequence(oid(`1.2.840.10045.4.3.${2 + place}`));
  if (saltLength === undefined)
    return sequence(oid(`1.2.840.113549.1.1.${place < 0 ? 5 : 11 + place}`), der(5));
  const hash = sequence(oid(`2.16.840.1.101.3.4.2.${1 + place}`), der(5));
  const mask = sequence(oid("1.2.840.113549.1.1.8"), hash);
  const salt = saltLength === 20 ? [] : der(0xa2, small(saltLength));
  return sequence(oid("1.2.840.113549.1.1.10"), sequence(der(0xa0, hash), der(0xa1, mask), salt));
}

/**
 * One certificate for each of `parts`, from the leaf up, and each signed by the next. `more` are its
 * extensions, beside an authority's basic constraints. All have long expired.
 */
export function chain(...parts) {
  const all = parts.map((part, place) => ({
    key: part.key ?? ledgerKey("P-256"),
    subject: name(["CN", place === 0 ? "Leaf" : `CA ${place}`]),
    basic: place === 0 ? [] : extensions.authority(),
    ...part,
  }));
  const certificates = all.map((own, place) => {
    const above = all[place + 1] ?? own;
    const { bits = 256, saltLength, signer = above.key, issuer = above.subject } = own;
    const scheme = algorithm(signer, bits, saltLength);
    const listed = [own.basic, own.more ?? []].flat();
    const toBeSigned = sequence(
      der(0xa0, small(2)),
      small(place + 1),
      scheme,
      issuer,
      sequence(der(0x17, "200101000000Z"), der(0x17, "200102000000Z")),
      own.subject,
      own.key.der,
      listed.length > 0 ? der(0xa3, sequence(listed)) : [],
    );
    const signature = sign(signer.jwk.kty === "OKP" ? null : `sha${bits}`, toBeSigned, {
      key: signer.privateKey,
      ...(saltLength !== undefined && { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength }),
    });
    return sequence(toBeSigned, scheme, der(3, Buffer.of(0), signature));
  });
  return { certificates, signer: all[0].key };
}

export const identifier = (authority, predicates = "subject:CN:Leaf") =>
  `did:x509:0:sha256:${createHash("sha256").update(authority).digest("base64url")}::${predicates}`;
