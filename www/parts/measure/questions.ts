import type { Draft, Vdaf } from "veilkit/dap";

/** Something to ask users, with the VDAF that adds their answers up. An answer is a list of numbers. */
export interface Question {
  prompt: string;
  example: string;
  /** What each total counts. */
  labels: string[];
  /** Nothing if the draft lacks it. */
  vdaf(draft: Draft): Vdaf | undefined;
  isVector: boolean;
  /** A made-up user's answer. */
  draw(): number[];
  /** What an answer adds to each total. */
  tally(answer: number[]): number[];
}

const chance = (probability: number): number => Number(Math.random() < probability);
/** How many of `count` coins came up. */
const coins = (count: number, probability: number): number =>
  Array.from({ length: count }).reduce<number>((sum) => sum + chance(probability), 0);
const oneHot = (length: number, index = 0): number[] =>
  Array.from({ length }, (_, at) => Number(at === index));
const asIs = (answer: number[]): number[] => answer;

const FEATURES = ["Search", "Share", "Print", "Export"];
const USES = [0.7, 0.4, 0.1, 0.25];
const vector = { length: FEATURES.length, chunkLength: 3 };
export const PREFIXES = ["000", "001", "010", "011", "100", "101", "110", "111"];

export const QUESTIONS: Record<string, Question> = {
  histogram: {
    prompt: "Your rating, from 0 to 4",
    example: "3",
    labels: ["0", "1", "2", "3", "4"],
    vdaf: (draft) =>
      draft === "dap-01"
        ? { type: "histogram", buckets: [0, 1, 2, 3] }
        : { type: "histogram", length: 5, chunkLength: 2 },
    isVector: false,
    draw: () => [coins(4, 0.65)],
    // In dap-01 the last bucket takes all larger values.
    tally: ([rating = 0]) => oneHot(5, Math.min(rating, 4)),
  },
  count: {
    prompt: "Is dark mode on? 1 or 0",
    example: "1",
    labels: ["On"],
    vdaf: () => ({ type: "count" }),
    isVector: false,
    draw: () => [chance(0.4)],
    tally: asIs,
  },
  sum: {
    prompt: "Minutes spent, from 0 to 255",
    example: "42",
    labels: ["Minutes"],
    vdaf: (draft) => (draft === "dap-18" ? { type: "sum", max: 255 } : { type: "sum", bits: 8 }),
    isVector: false,
    draw: () => [coins(120, 0.3)],
    tally: asIs,
  },
  sumVec: {
    prompt: "Uses of four features, each from 0 to 7",
    example: "5, 2, 0, 1",
    labels: FEATURES,
    vdaf: (draft) => {
      if (draft === "dap-01") return undefined;
      return draft === "dap-18"
        ? { type: "sumVec", max: 7, ...vector }
        : { type: "sumVec", bits: 3, ...vector };
    },
    isVector: true,
    draw: () => USES.map((share) => coins(7, share)),
    tally: asIs,
  },
  multihotCountVec: {
    prompt: "Up to two favourites of four, as 1 or 0",
    example: "1, 0, 0, 1",
    labels: FEATURES,
    vdaf: (draft) => (draft === "dap-18" ? { type: "multihotCountVec", maxWeight: 2, ...vector } : undefined),
    isVector: true,
    draw: () => [...oneHot(2, chance(0.3)), ...oneHot(2, coins(2, 0.7))],
    tally: asIs,
  },
  l1BoundSum: {
    prompt: "Up to 12 points, shared among four features",
    example: "6, 3, 0, 2",
    labels: FEATURES,
    vdaf: (draft) => (draft === "dap-18" ? { type: "l1BoundSum", max: 12, ...vector } : undefined),
    isVector: true,
    draw: () => USES.map((share) => coins(3, share)),
    tally: asIs,
  },
  poplar1: {
    prompt: "A string of three bits",
    example: "1, 0, 1",
    labels: PREFIXES,
    vdaf: (draft) => (draft === "dap-01" ? undefined : { type: "poplar1", bits: 3 }),
    isVector: true,
    draw: () => [0.8, 0.3, 0.6].map(chance),
    tally: (bits) => oneHot(PREFIXES.length, PREFIXES.indexOf(bits.join(""))),
  },
};
