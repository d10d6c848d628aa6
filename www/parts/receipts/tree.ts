import type { InspectedProof } from "veilkit/receipts";

const [WIDTH, ROW, BOX_WIDTH, BOX_HEIGHT] = [340, 50, 104, 32];
const COLUMNS = { left: BOX_WIDTH / 2 + 2, path: WIDTH / 2, right: WIDTH - BOX_WIDTH / 2 - 2 };

/** Draws the climb from the leaf to the root, and marks the hashes that `sound` does not have. */
export function drawProof(proof: InspectedProof, sound = proof): SVGElement {
  const known = new Set([sound.start, ...sound.steps.flatMap(({ sibling, hash }) => [sibling, hash])]);
  const height = proof.steps.length * ROW + BOX_HEIGHT + 4;
  const y = (level: number): number => height - BOX_HEIGHT / 2 - 2 - level * ROW;

  const box = (x: number, level: number, kind: string, role: string, hash: string | undefined): SVGElement =>
    shape(
      "g",
      { class: known.has(hash) ? kind : "changed", transform: `translate(${x} ${y(level)})` },
      shape("title", {}, hash ?? "unknown"),
      shape("rect", { x: -BOX_WIDTH / 2, y: -BOX_HEIGHT / 2, width: BOX_WIDTH, height: BOX_HEIGHT, rx: 6 }),
      shape("text", { class: "role", y: -4 }, known.has(hash) ? role : `${role}, changed`),
      shape("text", { y: 10 }, hash ? `${hash.slice(0, 10)}…` : "?"),
    );
  const edge = (x: number, level: number): SVGElement =>
    shape("line", {
      x1: x,
      y1: y(level) - BOX_HEIGHT / 2,
      x2: COLUMNS.path,
      y2: y(level + 1) + BOX_HEIGHT / 2,
    });

  const parts = proof.steps.flatMap(({ side, sibling, hash }, level) => [
    edge(COLUMNS.path, level),
    edge(COLUMNS[side], level),
    box(COLUMNS[side], level, "sibling", "sibling", sibling),
    box(COLUMNS.path, level + 1, "path", level === proof.steps.length - 1 ? "root" : "parent", hash),
  ]);
  const start = box(
    COLUMNS.path,
    0,
    "path",
    proof.type === "inclusion" ? "the entry" : "anchor",
    proof.start,
  );
  const label = `A Merkle path of ${proof.steps.length} steps to the root ${proof.root ?? ""}`;
  return shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": label },
    ...parts,
    start,
  );
}

function shape(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}
