// By the package's name, which brings type 1 along, on its default back end.
import {
  AuthorizationHeader,
  publicVerif,
  sendTokenRequest,
  WWWAuthenticateHeader,
} from "@cloudflare/privacypass-ts";
import { firstTokenWith } from "./first-token.ts";

export const firstToken = firstTokenWith({
  AuthorizationHeader,
  sendTokenRequest,
  WWWAuthenticateHeader,
  ...publicVerif,
});
