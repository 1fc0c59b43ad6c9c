import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "../text/chars.ts";
import { closingQuote } from "../scan/walker.ts";

interface Open {
  /** The text of the parent's current member, up to this container. */
  readonly before: string;
  readonly members: { key: string; text: string }[] | undefined;
  key: string;
}

/** Minified JSON with the members of each object in order. Repeated keys keep theirs. */
export function withSortedKeys(json: string): string {
  const open: Open[] = [];
  let text = "";
  let copied = 0;
  let stringStart = 0;
  for (let index = 0; index < json.length; index++) {
    const code = json.charCodeAt(index);
    const top = open.at(-1);
    if (code === QUOTE) index = closingQuote(json, (stringStart = index) + 1);
    else if (code === COLON) top!.key = JSON.parse(json.slice(stringStart, index));
    else if (code === OPEN_BRACKET) open.push({ before: "", members: undefined, key: "" });
    else if (code === CLOSE_BRACKET) open.pop();
    else if (code === OPEN_BRACE) {
      open.push({ before: text + json.slice(copied, index), members: [], key: "" });
      text = "";
      copied = index + 1;
    } else if ((code === COMMA || code === CLOSE_BRACE) && top?.members !== undefined) {
      top.members.push({ key: top.key, text: text + json.slice(copied, index) });
      text = code === COMMA ? "" : closed(open.pop()!);
      copied = index + 1;
    }
  }
  return text + json.slice(copied);
}

function closed({ before, members }: Open): string {
  members!.sort((a, b) => a.key < b.key ? -1 : a.key > b.key ? 1 : 0);
  // `join` would copy the text again at every level of nesting.
  return `${before}{${
    members!.map(({ text }) => text).reduce((joined, text) => `${joined},${text}`)
  }}`;
}
