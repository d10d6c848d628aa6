// What the docs' samples take as given: the reader's own values, and imports shown before.

declare const createTask: typeof import("veilkit/dap").createTask;
declare const encodeTaskConfig: typeof import("veilkit/dap").encodeTaskConfig;
declare const joinTask: typeof import("veilkit/dap").joinTask;
declare const createTokenClient: typeof import("veilkit/tokens").createTokenClient;
declare const createTokenRequest: typeof import("veilkit/tokens").createTokenRequest;
declare const parseChallenges: typeof import("veilkit/tokens").parseChallenges;
declare const verifyStatement: typeof import("veilkit/receipts").verifyStatement;

declare const task: import("veilkit/dap").Task<number>;
declare const setup: import("veilkit/dap").TaskSetup & { id: string };
declare const issuers: Record<string, import("veilkit/tokens").Issuer>;
declare const taskId: string, url: string, wwwAuthenticate: string;
declare const init: RequestInit;
declare const receipt: Uint8Array, statement: Uint8Array, statementBytes: Uint8Array;
declare const jwks: object, keys: object;
declare function attest(): Promise<string>;
declare function hasOptedIn(): Promise<boolean>;
declare function sendToIssuer(body: Uint8Array): Promise<Uint8Array>;
declare const assert: {
  equal<T>(actual: T, expected: T): void;
  rejects(promise: Promise<unknown>, expected: object): Promise<void>;
};
