import { byId } from "./dom.ts";
import { startMeasure } from "./parts/measure/index.ts";
import { startProvision } from "./parts/provision.ts";
import { startReceipts } from "./parts/receipts/index.ts";
import { startRelay } from "./parts/relay.ts";
import { startTokens } from "./parts/tokens/index.ts";
import { isInPage, sandboxUrl } from "./sandbox/index.ts";
import measure from "./snippets/measure.ts?text";
import provision from "./snippets/provision.ts?text";
import receipts from "./snippets/receipts.ts?text";
import relay from "./snippets/relay.ts?text";
import tokens from "./snippets/tokens.ts?text";

byId("sandbox").append(isInPage ? "inside this page" : `at ${sandboxUrl}`);

for (const [part, source] of Object.entries({ measure, provision, relay, tokens, receipts })) {
  byId(`${part}-code`).append(source.replace(/^(import [^;]*;\s*)+/, ""));
}

for (const start of [startMeasure, startProvision, startRelay, startTokens, startReceipts]) start();
