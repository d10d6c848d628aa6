import { type Host } from "../host/http.js";
import type { Issuer, TokenClient } from "./types.js";
export declare function openClient(options: Host & {
    issuers: Record<string, Issuer>;
}): TokenClient;
