import type { Bytes } from "../bytes.js";

/** A bigint from 2^53 on. */
type Integer = number | bigint;

interface Vector {
  /** How many elements or buckets there are. */
  length: number;
  /** Reports are smallest when this is near the square root of the measurement's size in bits. */
  chunkLength: number;
}

type Count = { type: "count" };
type SumOfBits = { type: "sum"; bits: number };
type Histogram = { type: "histogram" } & Vector;
type Poplar1 = { type: "poplar1"; bits: number };
type Vdaf07 = Count | SumOfBits | ({ type: "sumVec"; bits: number } & Vector) | Histogram | Poplar1;

interface VdafsByDraft {
  "dap-01": Count | SumOfBits | { type: "histogram"; buckets: readonly Integer[] };
  "dap-07": Vdaf07;
  "dap-09":
    | Vdaf07
    | ({ type: "sumVecField64MultiproofHmacSha256Aes128"; bits: number; proofs: number } & Vector);
  "dap-18":
    | Count
    | { type: "sum"; max: Integer }
    | ({ type: "sumVec"; max: Integer } & Vector)
    | Histogram
    | ({ type: "multihotCountVec"; maxWeight: Integer } & Vector)
    | ({ type: "l1BoundSum"; max: Integer } & Vector)
    | Poplar1;
}

/**
 * The DAP draft that the aggregators speak. It fixes the VDAF draft and the taskprov layout too.
 * "dap-18" is experimental: no released server speaks it.
 */
export type Draft = keyof VdafsByDraft;

/** A VDAF as the aggregators know it, and as a task's header tells it. */
export type WireVdaf<D extends Draft = Draft> = VdafsByDraft[D];

interface ByBoundaries {
  type: "histogram";
  /** Rising. A value counts at the first that is not below it, or in one more bucket after the last. */
  buckets: readonly Integer[];
  length?: undefined;
}

interface ByLabels {
  type: "histogram";
  /** One for each bucket. The measurement is one of them. */
  labels: readonly string[];
  length?: undefined;
}

/** What is measured. Every value must equal the aggregators'. */
export type Vdaf<D extends Draft = Draft> =
  | WireVdaf<D>
  | (D extends "dap-01"
      ? ByLabels & { buckets?: undefined }
      : (ByBoundaries | ByLabels) & Pick<Vector, "chunkLength">);

type Flag = boolean | 0 | 1;

interface Measurements {
  count: Flag;
  sum: Integer;
  /** An array or a typed array. */
  sumVec: ArrayLike<Integer>;
  sumVecField64MultiproofHmacSha256Aes128: ArrayLike<Integer>;
  l1BoundSum: ArrayLike<Integer>;
  /** The bucket's index, or with `buckets` the value itself. */
  histogram: Integer;
  multihotCountVec: ArrayLike<Flag> | Uint8Array;
  /** Bytes are read from the most significant bit. */
  poplar1: readonly Flag[] | Bytes;
}

/** The measurement that a VDAF takes. */
export type MeasurementOf<V extends Vdaf> = V extends ByLabels
  ? V["labels"][number]
  : Measurements[V["type"]];
