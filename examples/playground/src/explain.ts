/** Repairs and refusals in plain words. */

import type { JsonErrorCode, Repair, RepairKind } from "jsonmend";
import { make } from "./dom.ts";
import type { Choices } from "./options.ts";
import { glimpse } from "./text.ts";

const WORDS: Readonly<Record<RepairKind, readonly [name: string, reason: string]>> = {
  "comment": ["Comment", "JSON has no comments or remarks."],
  "invisible-character": ["Invisible character", "JSON allows only plain white space here."],
  "stray-backslash": ["Stray backslash", "An escape means nothing outside a string."],
  "ellipsis": ["Ellipsis", "The dots stand for items that were left out."],
  "code-fence": ["Code fence", "The fence is Markdown, not part of the data."],
  "wrapper": ["Wrapper", "Only the value inside is data."],
  "template-braces": ["Doubled brace", "A template wrote each brace twice."],
  "over-escaped": ["Over-escaped text", "It was escaped once too often."],
  "doubled-quotes": ["Doubled quotes", "Each quote was written twice, as in CSV."],
  "html-entities": ["HTML entities", "They are turned back into characters."],
  "unquoted-key": ["Key without quotes", "JSON keys need double quotes."],
  "unquoted-value": ["Value without quotes", "It is no number or literal, so it is read as text."],
  "quote-style": ["Other quotes", "JSON strings take straight double quotes."],
  "mismatched-quote": ["Mismatched quote", "The string seems to end with another kind of quote."],
  "inner-quote": ["Quote inside a string", "It is read as part of the text, not as its end."],
  "missing-quote": ["Missing quote", "A string seems to start or end here."],
  "concatenation": ["Joined strings", "The pieces of a string become one."],
  "control-character": ["Control character", "In a string, line breaks and tabs need escapes."],
  "escape-style": ["Foreign escape", "JSON writes this character differently."],
  "invalid-escape": ["Invalid escape", "The backslash is kept as part of the text."],
  "missing-comma": ["Missing comma", "These are read as two items, which need a comma."],
  "trailing-comma": ["Trailing comma", "JSON allows no comma after the last item."],
  "extra-comma": ["Extra comma", "No item stands before it."],
  "separator-style": ["Other separator", "JSON takes a plain comma or colon."],
  "missing-colon": ["Missing colon", "This is read as a key and its value."],
  "missing-value": ["Missing value", "No value was given, so it becomes null."],
  "missing-bracket": ["Missing bracket", "An array or object seems to start or end here."],
  "extra-bracket": ["Extra bracket", "It seems to have no partner."],
  "wrong-bracket": ["Wrong bracket", "It does not match the one that is open."],
  "bracket-style": ["Other brackets", "A tuple or set becomes an array."],
  "multiple-roots": ["Several values", "A document holds one value, so they are gathered."],
  "number-style": ["Other number style", "JSON cannot write a number this way."],
  "non-finite-number": ["Not a finite number", "JSON has no NaN or infinity, so it becomes null."],
  "literal-style": ["Other spelling", "JSON knows only true, false and null."],
  "regular-expression": ["Regular expression", "JSON has none, so it is kept as text."],
  "placeholder": [
    "Placeholder",
    "It stands for a value that was not printed, and is kept as text.",
  ],
  "truncation": ["Cut off", "The input stops early, so what is unfinished is closed or dropped."],
  "rule": ["Custom rule", "A rule rewrote this text."],
  "surrounding-text": ["Surrounding text", "Only the JSON that was found in the text is kept."],
  "coercion": ["Other type", "The value was converted to fit the schema."],
};

export function wordsFor({ kind }: Repair): HTMLElement {
  const [name, reason] = WORDS[kind];
  return make("span", "words", make("strong", "", `${name}.`), ` ${reason}`);
}

export function changeOf({ removed, inserted }: Repair): HTMLElement {
  const code = (text: string): HTMLElement => make("code", "", glimpse(text));
  if (removed === "") return make("span", "change", "added ", code(inserted));
  if (inserted === "") return make("span", "change", "removed ", code(removed));
  return make("span", "change", code(removed), " → ", code(inserted));
}

export function certaintyOf({ guess }: Repair): HTMLElement {
  return guess ? make("span", "mark guess", "Guess") : make("span", "mark", "Certain");
}

/** The option that may get past a refusal, if there is one. */
export function adviceFor(code: JsonErrorCode, choices: Choices): string | undefined {
  if (code === "AMBIGUOUS") {
    return "Choose one under “Find JSON in text”, or turn that off to keep them all.";
  }
  if (code !== "INVALID_JSON" && code !== "NO_JSON" && code !== "TRUNCATED") return undefined;
  if (code !== "NO_JSON" && choices.repair !== "all") {
    return "Set “Repair” to “Everything” to allow more.";
  }
  if (code === "TRUNCATED") {
    return choices.truncated === "keep" ? undefined : "“If cut off” can keep what came.";
  }
  return choices.extract === "off"
    ? "If the JSON stands inside other text, turn on “Find JSON in text”."
    : "Where no reading makes sense, jsonmend refuses rather than invent a value.";
}
