// veilkit/tokens' steps for every token type, and the further wasm that some need.
import { call } from "../error.js";
import { abortable } from "../host/abort.js";
import { answerCipher } from "../host/ciphers.js";
import { drive, wipeLists } from "../host/coroutine.js";
import { loader } from "../host/loader.js";
import instantiate, * as batches from "../wasm/batches.js";
import batchesFile from "../wasm/batches.wasm";
import * as wasm from "../wasm/tokens.js";
import type { TokenSteps } from "./answering.js";
import { Credentials } from "./credentials.js";
import type { Issuance } from "./issuer.js";
import { beginOrder, orderedRequest } from "./orders.js";
import { plainRequest } from "./own-transport.js";
import { requireSendable, type SecFetch } from "./sec-headers.js";
import type { Challenge, TokenRequest } from "./types.js";
import { nameOf, type Wallet } from "./wallet.js";

type Signal = AbortSignal | undefined;

export const loadBatches = loader(instantiate, batchesFile);

export function stepsOfAnyType(wallet: Wallet, fetch: SecFetch | undefined): TokenSteps {
  const credentials = new Credentials(wallet);
  return {
    requireSendable(offer) {
      if (offer.keeps === "clientKey") requireSendable(offer.headerPrefix, fetch);
    },
    begin: (offer, signal) => begin(offer, wallet, signal),
    async fromWallet(offer, issue, signal) {
      if (offer.keeps === "credential") return credentials.present(offer, issue, signal);
      return offer.keeps === "stock" ? wallet.spend(offer, signal) : undefined;
    },
  };
}

/** A request for one token, which the caller sends. */
export async function requestOfAnyType(challenge: Challenge): Promise<TokenRequest> {
  const order = call(() => wasm.TokenRequest.order(challenge));
  if (!order) return plainRequest(challenge);
  await loadBatches();
  return orderedRequest(() => batches.placeOrder(order));
}

async function begin(offer: wasm.Offer, wallet: Wallet, signal: Signal): Promise<Issuance> {
  const clientKey = offer.keeps === "clientKey" ? await clientKeyOf(offer, wallet, signal) : undefined;
  const order = call(() => offer.order());
  if (order) {
    await abortable(loadBatches(), signal);
    return beginOrder(() => batches.placeOrder(order), signal);
  }
  const begun: wasm.Issuance = await drive(() => offer.begin(clientKey), answerCipher, wipeLists);
  return {
    request: begun.request,
    identifiesClient: begun.identifiesClient,
    finish: (answer) => drive(() => begun.finish(answer), answerCipher),
    free: () => begun.free(),
  };
}

/** The record of the attester's Client Key. Of tabs that start together, the first to write wins. */
function clientKeyOf(offer: wasm.Offer, wallet: Wallet, signal: Signal): Promise<Uint8Array> {
  return wallet.change(nameOf(offer), signal, (old) => {
    const record = old ?? wasm.newClientKey();
    return [record, record];
  });
}
