/** Checks the outer shape of a document, and guards the data in it. */

import { readInput, readValue } from "../calls/document.ts";
import type { Settings } from "../calls/settings.ts";
import { JsonError } from "../errors.ts";
import { needsTokens } from "../guard/idle.ts";
import { mayObjectToValue } from "../guard/shortcut.ts";
import { Report } from "../result.ts";
import { looksBottomless, parseNatively } from "../scan/native.ts";
import { quoteExcerpt } from "../text/display.ts";
import { FORMAT_VERSION, isPlainObject } from "./format.ts";
import { guardedCopy } from "./guarded_copy.ts";

export interface Envelope {
  /** Guarded, and the reader's to change. */
  json: unknown;
  values: unknown;
  equalities: unknown;
  isVersioned: boolean;
}

/** The levels of a document that are not the value's: itself, `meta`, and a root's type. */
const ENVELOPE_DEPTH = 5;

/**
 * The settings for the document as a whole. The caller's limits are meant for the value: `meta` has
 * a key for each typed value, and two levels for each of the value's.
 */
function outerSettings(settings: Settings): Settings {
  return {
    ...settings,
    maxDepth: 2 * settings.maxDepth + ENVELOPE_DEPTH,
    maxStringLength: Infinity,
    maxItems: Infinity,
    maxKeys: Infinity,
    roots: undefined,
    unsafeKeys: "keep",
    forbiddenKeys: [],
    schema: undefined,
  };
}

/** Valid text skips the guard's walk here: `json` gets its own, and the reader checks `meta`. */
function readDocument(text: string, settings: Settings, report?: Report): unknown {
  const isPlain = !settings.tolerant && settings.extract === false &&
    settings.duplicateKeys === "last" && !needsTokens(text, settings) && !looksBottomless(text);
  return (isPlain ? parseNatively(text) : undefined) ??
    readValue(text, outerSettings(settings), report);
}

export function envelopeOfInput(input: unknown, settings: Settings): Envelope {
  const report = settings.tolerant ? new Report() : undefined;
  const document = readInput(readDocument, input, settings, report);
  if (report?.truncated) {
    // `meta` comes last, and what is left cannot tell whether there was any, or more.
    throw new JsonError("TRUNCATED", "The document is cut off, so its types may be lost");
  }
  const envelope = open(document);
  if (mayObjectToValue(envelope.json, settings)) {
    envelope.json = guardedCopy(envelope.json, settings);
  }
  return envelope;
}

export function envelopeOfDocument(document: unknown, settings: Settings): Envelope {
  const envelope = open(document);
  const outer = outerSettings(settings);
  envelope.json = guardedCopy(envelope.json, settings);
  // Unlike text, an object can hold a cycle, which the copy refuses.
  envelope.values &&= guardedCopy(envelope.values, outer);
  return envelope;
}

function open(document: unknown): Envelope {
  if (!isPlainObject(document) || !Object.hasOwn(document, "json")) {
    refuse('Expected a typed document: an object with the key "json"');
  }
  const meta = document.meta ?? {};
  if (!isPlainObject(meta)) refuse("Expected meta as an object");
  checkKeys(document, ["json", "meta"], "The document");
  const { values, referentialEqualities, v: version } = meta;
  if (version !== undefined && version !== FORMAT_VERSION) {
    refuse(`Expected meta.v as ${FORMAT_VERSION}, the only version known`);
  }
  checkKeys(meta, ["values", "referentialEqualities", "v"], "meta");
  return {
    json: document.json,
    values: values ?? undefined,
    equalities: referentialEqualities ?? undefined,
    isVersioned: version !== undefined,
  };
}

/** A stray key may be a damaged `meta`, and to pass over it would lose the types in silence. */
function checkKeys(object: object, known: readonly string[], owner: string): void {
  const stray = Object.keys(object).find((key) => !known.includes(key));
  if (stray !== undefined) refuse(`${owner} has the unknown key ${quoteExcerpt(stray)}`);
}

function refuse(reason: string): never {
  throw new JsonError("INVALID_INPUT", reason, { path: [] });
}
