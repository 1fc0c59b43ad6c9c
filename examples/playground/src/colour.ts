/** Syntax colours for valid JSON, or the start of it. */

import { make } from "./dom.ts";

const TOKEN = /("(?:[^"\\]|\\.)*"?)(\s*:)?|[\w.+-]+/g;

export function coloured(json: string): DocumentFragment {
  const content = document.createDocumentFragment();
  let end = 0;
  for (const { 0: match, 1: string, 2: colon, index } of json.matchAll(TOKEN)) {
    const token = string ?? match;
    const kind = colon ? "key" : string ? "string" : "literal";
    content.append(json.slice(end, index), make("span", kind, token));
    end = index + token.length;
  }
  content.append(json.slice(end));
  return content;
}
