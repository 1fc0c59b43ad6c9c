/** The table of syntaxes, as patterns to search with. */

import { FRAMES, SYNTAXES, TURN_ENDS } from "./syntaxes.ts";

export function anyOf(sources: readonly (string | undefined)[]): string {
  const unnamed = sources.flatMap((source) => source?.replace(/\(\?<\w+>/g, "(?:") ?? []);
  return `(?:${unnamed.join("|")})`;
}

/** A pattern that matches at one place only. */
export function sticky(source: string): RegExp {
  return new RegExp(source, "yu");
}

export function searching(source: string): RegExp {
  return new RegExp(source, "gu");
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The offset past a match at `at`, or `at` itself. */
export function past(pattern: RegExp, text: string, at: number): number {
  return at + (matchAt(pattern, text, at)?.[0].length ?? 0);
}

export const OPENERS: string = anyOf(FRAMES.map(([opener]) => opener));
/** Those that show that a call came before. */
export const CLOSERS: string = anyOf([
  ...FRAMES.map(([, closer]) => closer),
  ...SYNTAXES.map(({ closer }) => closer),
]);
export const ENDS: string = anyOf([CLOSERS, ...TURN_ENDS]);
/** The heads that are markup, and so may follow a call that was never closed. */
export const TAG_HEADS: string = anyOf(
  SYNTAXES.filter(({ head, proof }) => proof === "head" && head.startsWith("<")).map((each) =>
    each.head
  ),
);

export const SPACES = /\s*/y;
export const END: RegExp = sticky(ENDS);
export const NEXT_CALL: RegExp = sticky(anyOf([OPENERS, TAG_HEADS]));
