// Text reaches the page only through these, as text nodes and never as HTML.
import { VeilkitError } from "veilkit/dap";

type Child = Node | string;

export function byId<T extends Element = HTMLInputElement>(id: string): T {
  const found = document.querySelector<T>(`#${id}`);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

export function element(tag: string, className: string, ...children: Child[]): HTMLElement {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Names and values. Those without a value are left out. */
export function facts(entries: Record<string, Child | undefined>): HTMLElement {
  const pairs = Object.entries(entries).flatMap(([name, value]) =>
    value ? [element("dt", "", name), element("dd", "", value)] : [],
  );
  return element("dl", "", ...pairs);
}

export function code(text: string, length = 96): HTMLElement {
  return element("code", "", text.length > length ? `${text.slice(0, length)}…` : text);
}

export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function describe(error: unknown): string {
  if (error instanceof VeilkitError) return `${error.code}: ${error.message}`;
  return error instanceof Error ? error.message : `${error}`;
}

/** Gives a function that does `work` after any that came before, and shows what it says or throws. */
export function reporter(outputId: string): (work: () => Promise<string>) => void {
  const output = byId<HTMLOutputElement>(outputId);
  let [queue, waiting] = [Promise.resolve(), 0];
  return (work) => {
    waiting += 1;
    output.dataset.state = "running";
    queue = queue.then(async () => {
      const [state, text] = await work().then(
        (said) => ["done", said] as const,
        (error: unknown) => ["failed", describe(error)] as const,
      );
      output.value = text;
      if (--waiting === 0) output.dataset.state = state;
    });
  };
}

export function onSubmit(formId: string, handle: () => void): void {
  byId(formId).addEventListener("submit", (event) => {
    event.preventDefault();
    handle();
  });
}
