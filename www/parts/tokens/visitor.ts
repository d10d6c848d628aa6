import { createTokenClient, memoryStore, parseChallenges, type TokenClient } from "veilkit/tokens";
import { code, facts, hex } from "../../dom.ts";
import { sandboxFetch, sandboxUrl } from "../../sandbox/index.ts";
import { issue, open, stock } from "../../snippets/tokens.ts";
import { KINDS, type Kind } from "./kinds.ts";

export const LIMIT = 3;
const BATCH_SIZE = 20;

/** A client with an empty wallet, and one resource. */
export class Visitor {
  readonly kind: Kind;
  /** How many tokens it has had. */
  tokens = 0;
  readonly #url: string;
  readonly #client: Promise<TokenClient>;
  #issuance: { request: Uint8Array; answer: Uint8Array } | undefined;

  constructor(type: string) {
    this.kind = KINDS[type] as Kind;
    const form = this.kind.batchForm;
    // Stored tokens are of use only if the same challenge comes again.
    this.#url = `${sandboxUrl}/origin/resource?type=${type}&limit=${LIMIT}${form ? "&fixedContext=true" : ""}`;
    const directory = type === "rateLimited01" ? "token-issuer-directory" : "private-token-issuer-directory";
    const issuer = {
      directory: `${sandboxUrl}/.well-known/${directory}`,
      requestUrl: `${sandboxUrl}/attester/token-request{?issuer}`,
      // A page cannot send type 3's own header names.
      headerPrefix: "X-Token-",
      batch: form && { form, size: BATCH_SIZE },
    };
    const issuers = { [new URL(sandboxUrl).host]: issuer };
    this.#client = createTokenClient({
      issuers,
      store: memoryStore(),
      fetch: (url, init) => this.#record(url, init),
    });
  }

  async openAtOnce(): Promise<string> {
    const response = await open(await this.#client, this.#url);
    this.tokens += 1;
    return `${response.status}: ${await response.text()}`;
  }

  async storeBatch(): Promise<string> {
    const header = (await sandboxFetch(this.#url)).headers.get("www-authenticate") ?? "";
    this.#issuance = undefined;
    const stored = await stock(await this.#client, header, this.#url);
    const { length } = this.#lastRequest() ?? {};
    const cost = length ? `from one request of ${length} bytes` : "so the issuer was not asked";
    return `${stored} tokens are stored, ${cost}.`;
  }

  #lastRequest(): Uint8Array | undefined {
    return this.#issuance?.request;
  }

  /** Takes the challenge, the issuance and the redemption in turn, and gives what each shows. */
  async *steps(): AsyncGenerator<HTMLElement, void> {
    const refusal = await sandboxFetch(this.#url);
    const header = refusal.headers.get("www-authenticate") ?? "";
    const [challenge] = await parseChallenges(header);
    yield facts({
      [`Status ${refusal.status}`]: code(header),
      "It names": `The issuer ${challenge?.issuerName}, and the origin ${challenge?.originInfo}.`,
      "The origin learns": "That someone wants the resource.",
    });

    this.#issuance = undefined;
    const authorization = await issue(await this.#client, header, this.#url);
    this.tokens += 1;
    yield facts({ ...this.#traffic(), ...this.kind.issuance });

    const response = await sandboxFetch(this.#url, { headers: { authorization } });
    yield facts({
      Authorization: code(authorization),
      [`Status ${response.status}`]: await response.text(),
      ...this.kind.redemption,
    });
  }

  #traffic(): Record<string, HTMLElement | string> {
    const source = this.kind.batchForm ? "batch" : "credential";
    if (!this.#issuance) return { "No request": `The token comes from the stored ${source}.` };
    const { request, answer } = this.#issuance;
    return {
      [`Request, ${request.length} bytes`]: code(hex(request), 64),
      [`Answer, ${answer.length} bytes`]: code(hex(answer), 64),
    };
  }

  async #record(url: RequestInfo | URL, init?: RequestInit): Promise<Response> {
    const response = await sandboxFetch(url, init);
    if (init?.body instanceof Uint8Array) {
      this.#issuance = { request: init.body, answer: new Uint8Array(await response.clone().arrayBuffer()) };
    }
    return response;
  }
}
