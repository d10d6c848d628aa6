import { byId, element, reporter } from "../../dom.ts";
import { KINDS } from "./kinds.ts";
import { LIMIT, Visitor } from "./visitor.ts";

const STEPS = ["challenge", "issuance", "redemption"];

export function startTokens(): void {
  const [type, next] = [byId<HTMLSelectElement>("tokens-type"), byId("tokens-step")];
  const batch = byId("tokens-batch");
  type.append(...Object.entries(KINDS).map(([value, { name }]) => new Option(name, value)));
  const report = reporter("tokens-status");
  let visitor = new Visitor(type.value);
  let [steps, taken] = [visitor.steps(), 0];

  function restart(): void {
    [steps, taken] = [visitor.steps(), 0];
    for (const name of STEPS) byId(`tokens-${name}`).replaceChildren();
  }

  async function step(): Promise<string> {
    if (taken === STEPS.length) restart();
    const name = STEPS[taken];
    // Until it is known to have worked, the next step is a fresh start.
    const count = taken;
    taken = STEPS.length;
    byId(`tokens-${name}`).replaceChildren((await steps.next()).value ?? "");
    taken = count + 1;
    return `Step ${taken} of ${STEPS.length}: the ${name}.`;
  }

  async function allSteps(): Promise<string> {
    restart();
    for (const _ of STEPS) await step();
    return "The resource is open.";
  }

  function showState(): void {
    next.textContent = `Step: ${STEPS[taken % STEPS.length]}`;
    batch.hidden = !visitor.kind.batchForm;
    const left = LIMIT - visitor.tokens;
    const coins = Array.from({ length: LIMIT }, (_, index) =>
      element("span", index < left ? "coin" : "coin spent"),
    );
    const allowance = visitor.kind.isLimited ? [...coins, ` ${left} of ${LIMIT} tokens left`] : ["No limit"];
    byId("tokens-allowance").replaceChildren(...allowance);
  }

  const run = (work: () => Promise<string>): void => report(() => work().finally(showState));
  next.addEventListener("click", () => run(step));
  byId("tokens-open").addEventListener("click", () => run(() => visitor.openAtOnce()));
  batch.addEventListener("click", () => run(() => visitor.storeBatch()));
  type.addEventListener("change", () =>
    run(async () => {
      visitor = new Visitor(type.value);
      restart();
      return "A new visitor, with an empty wallet.";
    }),
  );
  run(allSteps);
}
