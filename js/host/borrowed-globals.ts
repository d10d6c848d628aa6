// Jest's jsdom hides Node's fetch, text codecs and WebCrypto, and has none of its own. The CommonJS
// build, which is the one that Jest loads, reaches these globals through `platform`, and so finds them.

type Globals = Record<string, unknown>;

interface NodeProcess {
  getBuiltinModule?(name: "node:vm"): { runInThisContext(code: string): Globals };
}

/** Node's `Request` takes no other `AbortSignal`, so these are borrowed together. */
const WITH_REQUEST = ["AbortController", "AbortSignal"];

const own = globalThis as Globals & { process?: NodeProcess; crypto?: Partial<Crypto> };
let nodeGlobals: Globals | undefined;
let borrowedRequest: typeof Request | undefined;

function isLacking(name: string): boolean {
  if (name === "crypto") return own.crypto?.subtle === undefined;
  return own[WITH_REQUEST.includes(name) ? "Request" : name] === undefined;
}

function find(name: string): unknown {
  if (!isLacking(name)) return own[name];
  nodeGlobals ??= own.process?.getBuiltinModule?.("node:vm").runInThisContext("globalThis");
  if (name !== "Request" || !nodeGlobals) return nodeGlobals?.[name] ?? own[name];
  borrowedRequest ??= takingAnySignal(nodeGlobals as unknown as typeof globalThis);
  return borrowedRequest;
}

/** The signals that a test passes are jsdom's, so one of Node's follows each. */
function takingAnySignal(node: typeof globalThis): typeof Request {
  const follow = (signal: AbortSignal): AbortSignal => {
    const controller = new node.AbortController();
    if (signal.aborted) controller.abort(signal.reason);
    signal.addEventListener("abort", () => controller.abort(signal.reason));
    return controller.signal;
  };
  return class extends node.Request {
    constructor(input: RequestInfo | URL, init?: RequestInit) {
      const isForeign = init?.signal && !(init.signal instanceof node.AbortSignal);
      super(input, isForeign ? { ...init, signal: follow(init.signal as AbortSignal) } : init);
    }
  };
}

/** Looks each name up at its use, so that a test's own mocks win. */
export const platform: Globals = new Proxy({}, { get: (_, name: string) => find(name) });
