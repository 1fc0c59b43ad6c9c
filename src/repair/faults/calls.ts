/** Calls. A known wrapper stands for its argument, and any other call is text that lost its quotes. */

import { type Frame, NO_FRAME } from "../../scan/stack.ts";
import {
  CLOSE_PAREN,
  COMMA,
  DOT,
  END,
  EQUALS,
  isCloser,
  isOpener,
  isWordPart,
  OPEN_BRACE,
  OPEN_PAREN,
} from "../../text/chars.ts";
import type { Text } from "../../text/text.ts";
import { CERTAIN, GUESS } from "../edits.ts";
import { groupEnd, shortTokenEnd } from "../extents.ts";
import { CALL, KEYWORD_CALL } from "../frames.ts";
import { type Spot, type Token, tokenOf } from "../token.ts";
import { gapEnd, spacesEnd } from "./fillers.ts";
import { pairListAt } from "./pairs.ts";
import { startsString } from "./quotes.ts";
import { isScalar } from "./spellings.ts";

function anyOf(names: string): RegExp {
  return new RegExp(`^(?:${names.replaceAll(" ", "|")})$`);
}

/** The types of MongoDB, JavaScript, Python and NumPy whose value is their one argument. */
const WRAPPER = anyOf(
  "ObjectI[dD] ISODate Number(?:Long|Int|Decimal) Long Int32 Int64 Double Decimal128 " +
    "Date BigInt BigNumber BigDecimal (?:decimal\\.)?Decimal " +
    "(?:np|numpy)\\.(?:u?int\\d*|float\\d*|bool_?|str_)",
);
/** The same, but with a number these are types of SQL. */
const STRING_WRAPPER = anyOf(
  "(?:uuid\\.)?UUID GUID URL URI Timestamp Date[Tt]ime (?:Pure)?(?:Posix|Windows)?Path Code Symbol",
);
const COLLECTION = anyOf(
  "set frozenset list tuple deque (?:collections\\.)?Counter mappingproxy " +
    "(?:np\\.|numpy\\.)?array tensor Set Object\\.freeze",
);
/** Given a list, these count its items, or drop those that are repeated. */
const TALLY = anyOf("(?:collections\\.)?Counter Set");
/** At the root any name may be a JSONP callback, but these compute something. */
const FUNCTION =
  /(?:^|\.)(?:sum|len|max|min|mean|avg|sorted|reversed|count|not|any|all|keys|values)$/i;
/** Given a list, these make an object of its pairs. */
const MAPPING = anyOf("dict (?:collections\\.)?OrderedDict Map");
/** A type, one of its methods, or a tool such as `get_weather`. */
const TELLING_NAME = /^[A-Z][A-Za-z]*(?:$|\.)|^[a-z]+(?:_[a-z]+)+$/;
const CALLBACK = /callback|cb|jsonp|jquery/i;
const EMPTY_COLLECTIONS: ReadonlyMap<string, string> = new Map([
  ["set", "[]"],
  ["frozenset", "[]"],
  ["list", "[]"],
  ["tuple", "[]"],
  ["dict", "{}"],
  ["OrderedDict", "{}"],
]);
const DEFAULT_FACTORY = /^<(?:class|type) '[\w.]+'>, (?=\{)/;
const LONGEST_NAME = 128;

/** The start of `ObjectId("…")`, `new Date(0)`, `callback({…})` or `Point(x=1)`. */
export function callAt(spot: Spot): Token | undefined {
  const { text, position, frame } = spot;
  const nameStart = text.startsWith("new ", position) ? position + "new ".length : position;
  let nameEnd = nameStart;
  for (let code; isWordPart(code = text.at(nameEnd)) || code === DOT;) nameEnd++;
  const paren = frame === NO_FRAME ? spacesEnd(text, nameEnd, nameEnd + 1) : nameEnd;
  if (text.at(paren) !== OPEN_PAREN) return undefined;
  const name = text.slice(nameStart, nameEnd);
  if (!/^[a-z_$]/i.test(name)) return undefined;

  const argument = gapEnd(text, paren + 1);
  const empty = text.at(argument) === CLOSE_PAREN ? EMPTY_COLLECTIONS.get(name) : undefined;
  if (empty !== undefined) return tokenOf("scalar", argument + 1, "bracket-style", empty);
  const special = pairListAt(text, name, argument) ?? defaultDictAt(text, name, argument);
  if (special !== undefined) return special;
  const shape = shapeOfArguments(spot, argument);
  if (shape === "text") return undefined;
  if (shape === "keywords") return tokenOf("call", paren + 1, "wrapper", "{", GUESS, KEYWORD_CALL);
  if (shape === "container" && MAPPING.test(name)) {
    return tokenOf("call", paren + 1, "wrapper", "", text.at(argument) !== OPEN_BRACE, CALL);
  }
  if (isKnown(name, shape, frame)) {
    const computes = TALLY.test(name) && text.at(argument) !== OPEN_BRACE;
    return tokenOf("call", paren + 1, "wrapper", "", computes, CALL);
  }
  // A container at the root, or one that runs over lines, can be no text, so only the name can go.
  const losesName = shape === "container" &&
    (frame === NO_FRAME ? !FUNCTION.test(name) : groupEnd(text, paren) === paren + 1);
  return losesName ? tokenOf("call", paren + 1, "wrapper", "", GUESS, CALL) : undefined;
}

/** Whether it is the name of a type that stands for its argument. */
export function isWrapper(name: string): boolean {
  return WRAPPER.test(name) || STRING_WRAPPER.test(name);
}

type Shape = "container" | "string" | "scalar" | "keywords" | "text";

function isKnown(name: string, shape: Shape, frame: Frame): boolean {
  const isCallback = CALLBACK.test(name) ||
    (shape === "container" && !FUNCTION.test(name) && !TELLING_NAME.test(name));
  if (frame === NO_FRAME && isCallback) return true;
  if (shape === "container") return COLLECTION.test(name);
  return WRAPPER.test(name) || (shape === "string" && STRING_WRAPPER.test(name));
}

function defaultDictAt(text: Text, name: string, argument: number): Token | undefined {
  if (name !== "defaultdict") return undefined;
  const factory = DEFAULT_FACTORY.exec(text.restOfLine(argument, LONGEST_NAME))?.[0];
  if (factory === undefined) return undefined;
  return tokenOf("call", argument + factory.length, "wrapper", "", CERTAIN, CALL);
}

/** Several plain arguments have no one value to stand for. */
function shapeOfArguments(spot: Spot, start: number): Shape {
  const { text } = spot;
  const first = text.at(start);
  if (isOpener(first) || first === END) return "container";
  if (isCloser(first)) return "text";
  const end = shortTokenEnd(spot, start);
  const isString = startsString(text, start);
  if (end < 0) return isString ? "string" : "text";
  const next = text.at(gapEnd(text, end));
  if (isString) return next === COMMA ? "text" : "string";
  if (next === EQUALS) return "keywords";
  const word = text.slice(start, end);
  if (next === OPEN_PAREN) return WRAPPER.test(word) ? "scalar" : "text";
  return isScalar(word) && (next === CLOSE_PAREN || next === END) ? "scalar" : "text";
}
