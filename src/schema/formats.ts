/** The formats for which the library's own test can take far more than linear time. */

import { format as libraryFormats } from "@cfworker/json-schema";
import { JsonError } from "../errors.ts";

export const OWN_FORMATS: ReadonlyMap<unknown, (text: string) => boolean> = new Map([
  ["url", isUrl],
  ["regex", isRegExp],
]);

const SCHEME = /^(?:https?|ftp):\/\//iu;
const HOST_AND_PORT = /([^@/:]+)(?::\d{2,5})?(?=\/|$)/y;
const DOTTED_QUAD = /^\d{1,3}\.\d{1,3}\.\d{1,3}\.\d{1,3}$/;
const NO_LABEL = /^$|^-|-$|--|[^a-z\d\u00a1-\uffff-]/iu;
const TOP_LEVEL_LABEL = /^[a-z\u00a1-\uffff]{2,}$/iu;

/** The host follows the scheme, or any `@` that has something before it. */
function isUrl(text: string): boolean {
  const scheme = SCHEME.exec(text)?.[0];
  if (scheme === undefined || /\s/.test(text)) return false;
  let start = scheme.length;
  do {
    HOST_AND_PORT.lastIndex = start;
    const host = HOST_AND_PORT.exec(text)?.[1];
    if (host !== undefined && isHost(host)) return true;
    start = text.indexOf("@", Math.max(start, scheme.length + 1)) + 1;
  } while (start > 0);
  return false;
}

function isHost(host: string): boolean {
  // The library knows which addresses are private, and is quick on so short a text.
  if (DOTTED_QUAD.test(host)) return libraryFormats.url(`http://${host}`);
  const labels = host.split(".");
  return labels.length > 1 && TOP_LEVEL_LABEL.test(labels[labels.length - 1]) &&
    !labels.some((label) => NO_LABEL.test(label));
}

const ESCAPE_OR_NAMED_GROUP = /(\\[pP]\{[\w=]+\})|\\.|(\(\?<(?![=!]))/gs;
/** JavaScriptCore takes quadratic time over them. */
const MOST_NAMED_GROUPS = 256;
/** Unicode has only so many. */
const validProperties = new Set<string>();

/** Engines build the set of each property escape anew, so `\d` stands in for it. */
function isRegExp(text: string): boolean {
  let namedGroups = 0;
  let hasUnknownProperty = false;
  const cheap = text.replace(ESCAPE_OR_NAMED_GROUP, (match, property?: string, group?: string) => {
    if (group !== undefined) namedGroups++;
    if (property === undefined) return match;
    hasUnknownProperty ||= !isProperty(property);
    return "\\d";
  });
  if (namedGroups > MOST_NAMED_GROUPS) {
    const reason = `A regular expression has more than ${MOST_NAMED_GROUPS} named groups`;
    throw new JsonError("LIMIT_EXCEEDED", reason, { path: [] });
  }
  return !hasUnknownProperty && libraryFormats.regex(cheap);
}

function isProperty(escape: string): boolean {
  const positive = escape.replace("\\P", "\\p");
  if (!validProperties.has(positive) && libraryFormats.regex(positive)) {
    validProperties.add(positive);
  }
  return validProperties.has(positive);
}
