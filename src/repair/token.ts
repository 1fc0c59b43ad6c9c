/** What a reader of tokens is given, and what it answers. */

import { type Expect, type Frame, NO_FRAME } from "../scan/stack.ts";
import type { Text } from "../text/text.ts";
import { CERTAIN } from "./edits.ts";
import type { Habits } from "./habits.ts";
import type { RepairKind } from "./report.ts";

/** A place to read at: the scan's own, or one that a look-ahead supposes. */
export interface Spot {
  readonly text: Text;
  readonly habits: Readonly<Habits>;
  readonly position: number;
  readonly expect: Expect;
  /** The container that is open there. */
  readonly frame: Frame;
}

/**
 * What a token does in the grammar. A `label` stands before a value. A `call` opens a container
 * with a name, and a `constant` stands for a whole value; these three may also be plain text.
 */
export type TokenRole =
  | "filler"
  | "ellipsis"
  | "closer"
  | "comma"
  | "colon"
  | "opener"
  | "scalar"
  | "label"
  | "call"
  | "constant";

export interface Token {
  readonly role: TokenRole;
  readonly end: number;
  /** The repair that it needs, unless it is JSON as it stands. */
  readonly kind: RepairKind | undefined;
  readonly inserted: string;
  readonly guess: boolean;
  /** The container that it opens. */
  readonly frame: Frame;
}

export function tokenOf(
  role: TokenRole,
  end: number,
  kind?: RepairKind,
  inserted: string = "",
  guess: boolean = CERTAIN,
  frame: Frame = NO_FRAME,
): Token {
  return { role, end, kind, inserted, guess, frame };
}
