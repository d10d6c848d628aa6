/**
 * Import from one of veilkit's entry points, so that your app loads only what it uses:
 * - veilkit/dap (createTask: send measurements that no single server can read)
 * - veilkit/telemetry (createTelemetry: report on a schedule that does not show what happened)
 * - veilkit/tokens (createTokenClient: answer Privacy Pass challenges)
 * - veilkit/tokens/type2 (createTokenClient: the same for type 2 alone, in half the bytes)
 * - veilkit/receipts (verifyStatement: verify a ledger's receipts)
 * - veilkit/ohttp (createObliviousFetch: hide the user's address behind a relay)
 * - veilkit/extension (keepFlushing, answerNavigations: the same in a browser extension)
 * - veilkit/node (fileStore: keep reports and tokens on disk)
 * - veilkit/sandbox (createSandbox: every server, for trials and tests)
 * @packageDocumentation
 */
export {};
