// A file's text must not steer the terminal, nor pass for a line of ours.

/** Controls, direction marks, line ends, and all else that shows as nothing or as a blank. */
const UNSEEN = /(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]/gu;
/** The library's messages have a stranger's text in quotes, and escape any quote in that. */
const QUOTED = /"(?:\\.|[^"\\])*"/g;
const USUAL_COLUMNS = 80;

/** A line of our own words and the user's. */
export function printable(text: string): string {
  return text.replace(UNSEEN, "?");
}

/** A line that ends in a file's text. */
export function withValue(start: string, value: string): string {
  return printable(start + (mayMislead(start + value, value) ? showSpaces(value) : value));
}

/** A line that has a file's text in quotes. */
export function withQuotes(line: string): string {
  return printable(
    line.replace(QUOTED, (quoted) => (mayMislead(line, quoted) ? showSpaces(quoted) : quoted)),
  );
}

/** JSON that parses to the same value, and that a terminal only shows. */
export function printableJson(json: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const escapeAll = (text: string): string => text.split("").map(escaped).join("");
  const safe = (line: string): string =>
    line.replace(UNSEEN, escapeAll).replace(QUOTED, (quoted) => quoted.replace(/ {2,}/g, escapeAll));
  return json.split("\n").map(safe).join("\n");
}

/** Where a line wraps, spaces would let its rest read as a sentence that starts a line. */
function mayMislead(line: string, text: string): boolean {
  const columns = Math.min(
    USUAL_COLUMNS,
    process.stdout.columns || Infinity,
    process.stderr.columns || Infinity,
  );
  // No character is wider than its bytes are many.
  return Buffer.byteLength(line) > columns || text.includes("  ");
}

function showSpaces(text: string): string {
  return text.replaceAll(" ", "␣");
}
