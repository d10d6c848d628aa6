import type { Batch } from "veilkit/tokens";

/** What each party learns from a token type, step by step. */
export interface Kind {
  name: string;
  /** Whether there is a limit to run into. */
  isLimited: boolean;
  /** How several of its tokens are asked for at once, if they can be. */
  batchForm?: Batch["form"];
  issuance: Record<string, string>;
  redemption: Record<string, string>;
}

const unlinkable = {
  isLimited: false,
  issuance: {
    "The issuer learns":
      "That a client whom it trusts wants a token. The request is blinded, so not for where.",
  },
  redemption: {
    "The origin learns": "That the issuer vouched for you. Not even the issuer can tell which token this is.",
  },
};

const rateLimited = {
  isLimited: true,
  issuance: {
    "The attester learns": "Who you are, and how often you ask for an origin that it knows only by an alias.",
    "The issuer learns": "Which origin the token is for, and not who you are.",
  },
  redemption: { "The origin learns": "That you are within its limit, and not who you are." },
};

/** By the sandbox's name for each. */
export const KINDS: Record<string, Kind> = {
  blindRsa: { name: "Type 2: blind RSA", batchForm: "generic", ...unlinkable },
  voprf: { name: "Type 1: VOPRF", batchForm: "amortized", ...unlinkable },
  ristretto: { name: "Type 5: VOPRF on ristretto255", batchForm: "amortized", ...unlinkable },
  rateLimited06: { name: "Type 3: rate-limited, draft 06", ...rateLimited },
  rateLimited01: { name: "Type 3: rate-limited, draft 01", ...rateLimited },
  arc: {
    name: "ARC: a credential for several tokens",
    isLimited: true,
    issuance: {
      "The issuer learns": "That you wanted a credential, once. Later tokens are made without it.",
    },
    redemption: {
      "The origin learns": "That this token is new and within the limit, and not which others are yours.",
    },
  },
};
