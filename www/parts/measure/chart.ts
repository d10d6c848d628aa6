import { element } from "../../dom.ts";

/** The rows of a table of bars, with the aggregate beside the truth. */
export function chartRows(labels: string[], aggregate: number[], truth: number[]): HTMLElement[] {
  const largest = Math.max(1, ...aggregate, ...truth);
  const cell = (kind: string, value = 0): HTMLElement => {
    const bar = element("span", `bar ${kind}`);
    bar.style.setProperty("--share", `${value / largest}`);
    return element("td", "", bar, value.toLocaleString("en"));
  };
  return labels.map((label, index) =>
    element(
      "tr",
      "",
      element("th", "", label),
      cell("aggregate", aggregate[index]),
      cell("truth", truth[index]),
    ),
  );
}
