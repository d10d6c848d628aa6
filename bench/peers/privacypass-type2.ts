// By the paths of the package's inner files, which leaves type 1 out.
import {
  AuthorizationHeader,
  WWWAuthenticateHeader,
} from "@cloudflare/privacypass-ts/lib/src/auth_scheme/private_token.js";
import { sendTokenRequest } from "@cloudflare/privacypass-ts/lib/src/issuance.js";
import { BlindRSAMode, Client } from "@cloudflare/privacypass-ts/lib/src/pub_verif_token.js";
import { firstTokenWith } from "./first-token.ts";

export const firstToken = firstTokenWith({
  AuthorizationHeader,
  BlindRSAMode,
  Client,
  sendTokenRequest,
  WWWAuthenticateHeader,
});
