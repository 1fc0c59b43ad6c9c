/** What the grammar allows next. */
export type Expect = number;
export const ROOT: Expect = 0;
/** An array has just opened. */
export const FIRST_ITEM: Expect = 1;
/** A comma has been read in an array. */
export const ITEM: Expect = 2;
export const FIRST_KEY: Expect = 3;
export const KEY: Expect = 4;
export const KEY_COLON: Expect = 5;
export const VALUE: Expect = 6;
/** A comma or a closer; after a root, the end. */
export const SEPARATOR: Expect = 7;
/** More of a string value. */
export const STRING_REST: Expect = 8;

export function isKeyExpected(expect: Expect): boolean {
  return expect === KEY || expect === FIRST_KEY;
}

export function isValueExpected(expect: Expect): boolean {
  return expect <= ITEM || expect === VALUE;
}
