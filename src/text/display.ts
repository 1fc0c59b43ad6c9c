/** Makes untrusted text fit for messages, logs and terminals. */

export const EXCERPT_LENGTH = 30;
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** Spells out the characters that a terminal would obey or hide. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => `\\u${character.codePointAt(0)!.toString(16).padStart(4, "0")}`,
  );
}

/** Quotes the start of some input. */
export function quoteExcerpt(text: string): string {
  const excerpt = text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}…` : text;
  return printable(JSON.stringify(excerpt));
}

/** How much of a line a snippet shows on each side of the caret. */
export const SNIPPET_REACH = 40;

const DOUBLE_WIDTH = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g;

/** The reach of a snippet may end inside a surrogate pair. */
const LINE_END = /[\n\r]|[\ud800-\udbff]?$/;
const NOT_PLAIN = /[^ -~]/;

function shown(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return printable(text.replaceAll("\t", " ").replace(/\p{Cs}/gu, "\ufffd"));
}

/** Shows the line that `before` ends and `after` continues, with a caret where they meet. */
export function snippetOf(before: string, after: string): string {
  const left = shown(
    before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1),
  );
  const width = left.replace(DOUBLE_WIDTH, "  ").length;
  return `${left}${shown(after.slice(0, after.search(LINE_END)))}\n${" ".repeat(width)}^`;
}
