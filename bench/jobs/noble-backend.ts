// privacypass-ts takes its group when it is imported, so this has to be imported before it.
import { Oprf } from "@cloudflare/voprf-ts";
import { CryptoNoble } from "@cloudflare/voprf-ts/crypto-noble";

Oprf.Crypto = CryptoNoble;
