import { unescaped, Walker } from "../scan/walker.ts";
import { CLOSE_BRACE, COMMA, END, OPEN_BRACE, QUOTE } from "../text/chars.ts";

interface OpenObject {
  /** The text of the parent's current member, up to this object. */
  readonly before: string;
  readonly depth: number;
  readonly members: { key: string; text: string }[];
  key: string;
}

/** Minified JSON with the members of each object in order. Repeated keys keep theirs. */
export function withSortedKeys(json: string): string {
  const walker = new Walker(json);
  const open: OpenObject[] = [];
  let text = "";
  let copied = 0;
  for (let code = walker.nextMark(); code !== END; code = walker.nextMark()) {
    const { start, depth } = walker;
    const top = open.at(-1);
    if (code === OPEN_BRACE) {
      open.push({ before: text + json.slice(copied, start), depth, members: [], key: "" });
      text = "";
    } else if (code === CLOSE_BRACE || (code === COMMA && top?.depth === depth)) {
      top!.members.push({ key: top!.key, text: text + json.slice(copied, start) });
      text = code === COMMA ? "" : closed(open.pop()!);
    } else continue;
    copied = start + 1;
    if (code === CLOSE_BRACE || json.charCodeAt(copied) !== QUOTE) continue;
    walker.next();
    open.at(-1)!.key = unescaped(json.slice(walker.start + 1, walker.end - 1));
  }
  return text + json.slice(copied);
}

function closed({ before, members }: OpenObject): string {
  members.sort((a, b) => a.key < b.key ? -1 : a.key > b.key ? 1 : 0);
  // `join` would copy the text again at every level of nesting.
  const body = members.map(({ text }) => text).reduce((joined, text) => `${joined},${text}`);
  return `${before}{${body}}`;
}
