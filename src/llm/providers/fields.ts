/** What the readers of providers share. Their types hold only the fields that are read. */

import { isRecord } from "../../option_checks.ts";
import type { Reply } from "../reply.ts";

/** Adds a response or an event to the reply, and tells whether it was this provider's. */
export type Reader = (data: never, reply: Reply) => boolean;

/** The objects in what should be a list of them. A proxy may send `null`, or anything else. */
export function each<T>(list: readonly T[] | null | undefined): T[] {
  return Array.isArray(list) ? list.filter(isRecord) as T[] : [];
}

/** Text, or parts of which some are text. */
export type Content = string | readonly { type?: string; text?: string }[] | null;

export function addContent(content: Content | undefined, reply: Reply): void {
  if (!Array.isArray(content)) return reply.addText(content);
  for (const { type, text } of each(content)) if (type === "text") reply.addText(text);
}

export function matches(word: unknown, pattern: RegExp): boolean {
  return typeof word === "string" && pattern.test(word);
}
