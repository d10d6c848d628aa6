// Chains that try each rule of path validation: a name, the parts, and the failure if there is one.
import { directory, dns, email, extension, extensions, name, sequence, uri } from "./certificates.js";
import { ledgerKey } from "./receipts.js";

const { authority, keyUsage, names, constraints, policies, mapping, policyLimits, inhibitAny } = extensions;
const [ANY, GOLD, SILVER] = ["2.5.29.32.0", "2.999.1", "2.999.2"];
const [NOT_ALLOWED, NO_POLICY] = [/name constraints .* do not allow/, /requires a certificate policy/];
const rsa = ledgerKey(2048);
const having = (...more) => ({ more });
const inOrganisation = (value, ...more) => ({ subject: name(["O", ...value], ["CN", "Leaf"], ...more) });

const signatures = [
  ...[256, 384, 512].flatMap((bits) => [
    [`PKCS #1 v1.5 with SHA-${bits}`, { bits }, rsa],
    [`PSS with SHA-${bits}`, { bits, saltLength: bits / 8 }, rsa],
    [`ECDSA with SHA-${bits}`, { bits }, ledgerKey(`P-${bits === 512 ? 521 : bits}`)],
  ]),
  ...[0, 20].map((saltLength) => [`PSS with a salt of ${saltLength}`, { saltLength }, rsa]),
  ["Ed25519", {}, ledgerKey("ed25519")],
];
const otherRsa = ledgerKey(2048);
const another = ({ jwk }) =>
  jwk.kty === "RSA" ? otherRsa : ledgerKey(jwk.kty === "OKP" ? "ed25519" : jwk.crv);

export const SIGNATURES = signatures.flatMap(([title, leaf, key]) => [
  [title, [leaf, { key }]],
  [`${title}, by another key`, [{ ...leaf, signer: another(key) }, { key }], /signature does not hold/],
]);

const subtrees = [
  [dns, "example.com", ["example.com", "A.B.Example.COM"], ["badexample.com", "example.com.evil.test"]],
  [dns, ".example.com", ["a.example.com"], ["example.com"]],
  [email, "example.com", ["me@EXAMPLE.com"], ["me@a.example.com"]],
  [email, ".example.com", ["me@a.example.com"], ["me@example.com"]],
  [email, "me@example.com", ["me@example.com"], ["Me@example.com", "you@example.com"]],
  [
    uri,
    "example.com",
    ["https://example.com/a", "https://example.com:8/"],
    ["https://a.example.com/", "https://evil.test/example.com"],
  ],
  [uri, ".example.com", ["https://a.example.com"], ["https://example.com/"]],
].flatMap(([kind, base, inside, outside]) =>
  [...inside, ...outside].flatMap((text) =>
    ["permitted", "excluded"].map((list) => [
      `${text} where ${base} is ${list}`,
      [having(names(kind(text))), {}, having(constraints({ [list]: [kind(base)] }))],
      inside.includes(text) !== (list === "permitted") && NOT_ALLOWED,
    ]),
  ),
);

const ours = [directory(name(["O", "Our Firm"]))];
const renewed = { subject: name(["CN", "CA 2"]) };
const requiring = (...more) => having(policyLimits(0), ...more);

export const PATHS = [
  ["ten certificates", Array(10).fill({})],
  ["an anchor that is not self-signed", [{}, { issuer: name(["CN", "Absent"]), signer: ledgerKey() }]],
  ["an issuer's name in another case and type", [{ issuer: name(["CN", "ca  1", 0x13]) }, {}]],
  ["another issuer's name", [{ issuer: name(["CN", "Other"]) }, {}], /issuer is not the subject/],
  ["an issuer that is no CA", [{}, { basic: [] }, {}], /certificate 2 .* not a CA/],
  ["an anchor that is no CA", [{}, { basic: extension("2.5.29.19", sequence()) }], /not a CA/],
  ["an issuer that may not sign certificates", [{}, having(keyUsage(0))], /keyCertSign/],
  ["a path as long as allowed", [{}, {}, { basic: authority(1) }]],
  ["a path that is too long", [{}, {}, {}, { basic: authority(1) }], /longer than it allows/],
  ...subtrees,
  [
    "a name of a type that is not constrained",
    [having(names(dns("a.test"))), having(constraints({ permitted: [email("b.test")] }))],
  ],
  ["a permitted subject", [inOrganisation(["Our Firm"]), having(constraints({ permitted: ours }))]],
  [
    "a subject that is not permitted",
    [inOrganisation(["Theirs"]), having(constraints({ permitted: ours }))],
    NOT_ALLOWED,
  ],
  [
    "an intermediate that is not permitted",
    [inOrganisation(["Our Firm"]), {}, having(constraints({ permitted: ours }))],
    NOT_ALLOWED,
  ],
  [
    "an excluded subject, disguised",
    [
      inOrganisation([Buffer.from("OUR  firm", "utf16le").swap16(), 0x1e]),
      having(constraints({ excluded: ours })),
    ],
    NOT_ALLOWED,
  ],
  [
    "an excluded email in the subject",
    [inOrganisation(["O"], ["email", "me@a.test"]), having(constraints({ excluded: [email("a.test")] }))],
    NOT_ALLOWED,
  ],
  ["a required policy", [having(policies(GOLD)), requiring(policies(SILVER, GOLD)), {}]],
  ["a required policy under anyPolicy", [having(policies(GOLD)), requiring(policies(ANY)), {}]],
  ["another policy than required", [having(policies(SILVER)), requiring(policies(GOLD)), {}], NO_POLICY],
  ["no policy where one is required", [{}, requiring(policies(GOLD)), {}], NO_POLICY],
  ["a policy required from the leaf on", [{}, having(policyLimits(1)), {}], NO_POLICY],
  ["a policy required only past the leaf", [{}, having(policyLimits(2)), {}]],
  ["a mapped policy", [having(policies(SILVER)), requiring(policies(GOLD), mapping(GOLD, SILVER)), {}]],
  [
    "a policy that was mapped away",
    [having(policies(GOLD)), requiring(policies(GOLD), mapping(GOLD, SILVER)), {}],
    NO_POLICY,
  ],
  [
    "an inhibited mapping",
    [
      having(policies(SILVER)),
      having(policies(GOLD), mapping(GOLD, SILVER)),
      having(policyLimits(0, 0), policies(GOLD)),
      {},
    ],
    NO_POLICY,
  ],
  ["a leaf's anyPolicy", [having(policies(ANY)), requiring(policies(GOLD)), {}]],
  [
    "an inhibited anyPolicy",
    [having(policies(ANY)), requiring(policies(GOLD), inhibitAny(0)), {}],
    NO_POLICY,
  ],
  ["a mapping of anyPolicy", [{}, having(policies(ANY), mapping(ANY, GOLD)), {}], /maps anyPolicy/],
];

/** OpenSSL finds this path only with key identifiers, so it is not asked. */
export const RENEWED = ["a renewed CA, which adds no length", [{}, renewed, { basic: authority(0) }]];
