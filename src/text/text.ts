import { END, isLineBreak } from "./chars.ts";

/**
 * Thrown by a read past the text that has arrived. The reader catches it and repeats the step when
 * there is more, so a step must do all its reading before it changes anything.
 */
export const STARVED: unique symbol = Symbol("starved");

/** Runs work that may starve, and tells whether it got to its end. */
export function unlessStarved(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (error !== STARVED) throw error;
    return false;
  }
}

/** An input, addressed by offsets from its very start. */
export abstract class Text {
  /** The code unit at `offset`, or `END` outside the input. It may starve. */
  abstract at(offset: number): number;

  /** Text that has arrived and has not been released. */
  abstract slice(from: number, to: number): string;

  /** The rest of the line, up to `limit` characters or the first of `stops`. */
  restOfLine(from: number, limit: number, stops: string = ""): string {
    let to = from;
    for (; to < from + limit; to++) {
      const code = this.at(to);
      if (code === END || isLineBreak(code)) break;
      if (stops !== "" && stops.includes(String.fromCharCode(code))) break;
    }
    return this.slice(from, to);
  }

  startsWith(prefix: string, offset: number): boolean {
    for (let i = 0; i < prefix.length; i++) {
      if (this.at(offset + i) !== prefix.charCodeAt(i)) return false;
    }
    return true;
  }
}
