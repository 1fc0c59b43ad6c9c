/** Typed arrays as arrays of their elements. */

import { quoteExcerpt } from "../text/display.ts";
import { Refusal } from "./refusal.ts";
import { readBigInt, readSpecialNumber, writeNumber } from "./scalars.ts";

export interface TypedArray {
  readonly length: number;
  /** The engine's name for the kind, which subclasses such as Buffer keep. */
  readonly [Symbol.toStringTag]: string;
  [index: number]: number | bigint;
}

/** Only what every runtime has. */
const CONSTRUCTORS: Readonly<Record<string, new (length: number) => TypedArray>> = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

export function isTypedArray(value: object): value is TypedArray {
  return ArrayBuffer.isView(value) &&
    Object.hasOwn(CONSTRUCTORS, (value as Uint8Array)[Symbol.toStringTag]);
}

export function writeTypedArray(array: TypedArray): (number | string)[] {
  const items: (number | string)[] = [];
  for (let index = 0; index < array.length; index++) {
    const item = array[index];
    items.push(typeof item === "bigint" ? item.toString() : writeNumber(item));
  }
  return items;
}

export function readTypedArray(json: unknown, name: string): TypedArray {
  if (!Object.hasOwn(CONSTRUCTORS, name)) {
    throw new Refusal(`The typed array ${quoteExcerpt(name)} is unknown`);
  }
  // Given a number or a `length`, the constructor would allocate that much.
  if (!Array.isArray(json)) throw new Refusal(`Expected an array for the ${name}`);
  const array = new CONSTRUCTORS[name](json.length);
  const holdsBigInts = name.startsWith("Big");
  const holdsFloats = name.startsWith("Float");
  for (let index = 0; index < json.length; index++) {
    let item: unknown = json[index];
    if (holdsBigInts) item = readBigInt(item, Infinity);
    else if (holdsFloats && typeof item === "string") item = readSpecialNumber(item);
    const isNumeric = holdsBigInts || typeof item === "number";
    if (isNumeric) array[index] = item as number | bigint;
    // An integer that is out of range would wrap around in silence.
    if (!isNumeric || (!holdsFloats && array[index] !== item)) {
      throw new Refusal(`Element ${index} does not fit the ${name}`);
    }
  }
  return array;
}
