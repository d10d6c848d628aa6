import type { TokenClient, TokenClientOptions } from "./types.js";
export declare function openClient(options: TokenClientOptions): TokenClient;
