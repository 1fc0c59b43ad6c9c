/** The text of a raw argument cannot tell `12` from `"12"`. Its tag or its schema may. */

import { isWhole, type Mended } from "../../repair/mend_text.ts";
import type { Span } from "../../repair/doubtful_strings.ts";
import { typeStartingWith } from "../../repair/weigh/guide.ts";
import { allowsType, formsOf, type Outline } from "../../repair/weigh/outline.ts";
import { parseNatively } from "../../scan/native.ts";
import type { CallText } from "./call_text.ts";

export type RawValue = Pick<Mended, "json" | "repairs">;

const PYTHON_LITERALS: ReadonlyMap<string, string> = new Map([
  ["True", "true"],
  ["False", "false"],
  ["None", "null"],
]);

/** The value as JSON or Python would have it, if it reads as either. */
function asLiteral(
  source: CallText,
  span: Span,
  outline: Outline,
  isWanted: boolean,
): RawValue | undefined {
  const written = source.text.slice(span.start, span.end).trim();
  const json = PYTHON_LITERALS.get(written) ?? written;
  if (parseNatively(json) !== undefined) return { json, repairs: [] };
  const mayBeOne = isWanted ? /^(?:[[{('"]|```)/.test(written) : /^[[{][^]*[\]}]$/.test(written);
  if (!mayBeOne) return undefined;
  const mended = source.mend(span.start, span.end, { outline: () => outline, isDelimited: true });
  const isSound = isWhole(mended) && (isWanted || !mended.repairs.some(({ guess }) => guess));
  return isSound ? mended : undefined;
}

export function rawValue(
  source: CallText,
  span: Span,
  outline: Outline,
  declared: "text" | "json" | undefined,
): RawValue {
  const written = source.text.slice(span.start, span.end);
  const asText: RawValue = { json: JSON.stringify(written), repairs: [] };
  const forms = formsOf(outline);
  const takesText = declared !== "json" && forms.some((form) => allowsType(form, "string"));
  const takesOnlyText = forms.every(({ types }) => types?.every((type) => type === "string"));
  if (declared === "text" || (takesText && takesOnlyText)) return asText;
  const literal = asLiteral(source, span, outline, !takesText);
  const guessed = ({ json }: RawValue): RawValue => ({
    json,
    repairs: [
      { kind: "unquoted-value", offset: span.start, removed: written, inserted: json, guess: true },
    ],
  });
  if (!takesText) return literal ?? guessed(asText);
  const first = literal?.json.trimStart()[0];
  if (literal === undefined || first === '"') {
    const mayBeBroken = /^\s*(?:\{\s*["']|\[\s*["'{])/.test(written);
    return mayBeBroken ? guessed(asText) : asText;
  }
  const type = typeStartingWith(first!.charCodeAt(0), true);
  return forms.some((form) => allowsType(form, type)) ? guessed(literal) : asText;
}
