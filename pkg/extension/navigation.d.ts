import type { TokenClient } from "../tokens/types.js";
type Authorizer = Pick<TokenClient, "authorize">;
export interface NavigationOptions {
    /** Opens the client, which decides whose challenges are answered. Called for each challenge. */
    client: () => Authorizer | Promise<Authorizer>;
    /** Match patterns of the pages. Default: all that the extension has a host permission for. */
    urls?: string[];
    /** Told why a challenge was not answered. Default: log it. */
    onError?: (error: unknown, url: string) => void;
}
/**
 * Answers a PrivateToken challenge to a tab's GET navigation, once. Call it once, at the background
 * script's top level: only listeners that are added there can wake it.
 */
export declare function answerNavigations(options: NavigationOptions): void;
export {};
