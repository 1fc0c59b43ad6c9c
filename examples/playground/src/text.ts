/** Numbers, places and excerpts, as the page writes them. */

/** The longest text that goes into the page whole. */
export const LONGEST_WHOLE = 50_000;
/** How much of a longer text is shown. */
export const EXCERPT_LENGTH = 10_000;

const numbers = new Intl.NumberFormat("en");

export function figure(count: number): string {
  return numbers.format(count);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

/** The nearest offset at or before this one that does not split a character. */
export function boundary(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}

/** The text if it can be shown whole, and otherwise its start. */
export function showable(text: string): string {
  return text.length <= LONGEST_WHOLE ? text : text.slice(0, boundary(text, EXCERPT_LENGTH));
}

/** Returns a function that gives "line:column" for offsets in rising order. */
export function placesIn(text: string): (offset: number) => string {
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf("\n");
  return (offset) => {
    for (; lineEnd !== -1 && lineEnd < offset; line++) {
      lineStart = lineEnd + 1;
      lineEnd = text.indexOf("\n", lineStart);
    }
    return `${line}:${offset - lineStart + 1}`;
  };
}

/** One short line for a piece of input, with invisible characters spelled out. */
export function glimpse(text: string): string {
  const start = text.slice(0, boundary(text, 24)).replace(/(?! )[\p{C}\p{Z}]/gu, spelledOut);
  return text.length > 24 ? `${start}…` : start;
}

function spelledOut(character: string): string {
  if (character === "\n") return "↵";
  return `<U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}>`;
}
