/** See src/wasm/platform/mod.rs. */
interface Coroutine<Question> {
    resume(answers: unknown[]): {
        questions?: Question[];
        result?: unknown;
    };
    free(): void;
}
/** Answers the wasm's questions until it has a result. `afterUse` gets each round once the wasm has read it. */
export declare function drive<T, Question>(start: () => Coroutine<Question>, answer: (question: Question) => unknown, afterUse?: (answers: unknown[]) => void): Promise<T>;
/** Zeroes the answers that are lists of bytes: keys that were agreed, and shares. */
export declare function wipeLists(answers: unknown[]): void;
export {};
