import { withValue } from "./terminal.ts";

const NAME_COLUMNS = 14;

/** A line for each name that has a value. */
export function facts(
  indent: string,
  entries: Record<string, string | number | bigint | Date | undefined>,
): string[] {
  return Object.entries(entries).flatMap(([name, value]) => {
    const text = typeof value === "object" ? value.toISOString() : `${value ?? ""}`;
    return text ? withValue(indent + name.padEnd(NAME_COLUMNS), text) : [];
  });
}
