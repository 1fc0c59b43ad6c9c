/** UTF-8, sixteen bytes at a time. The window holds whole characters, and zeros follow it. */

import { WINDOW } from "../memory_map.ts";
import { each, LANES, lanesAt } from "./memory.ts";

/** The least first bytes of two, three and four. */
const LEADS_TWO = 0xc0;
const LEADS_THREE = 0xe0;
const LEADS_FOUR = 0xf0;
/** Below the first, two bytes would spell ASCII. From the second on, four would be beyond Unicode. */
const LEAST_LEAD = 0xc2;
const GREATEST_LEAD = 0xf4;
const LEADS_SURROGATES = 0xed;
/** The second bytes at which the ranges of three and of four bytes are divided. */
const SPLIT_OF_THREE = 0xa0;
const SPLIT_OF_FOUR = 0x90;
const BLOCK = 4 * LANES;

function lanesBefore(index: i32, count: i32): v128 {
  return v128.load(WINDOW + index - count);
}

function continuationsIn(lanes: v128): v128 {
  return i8x16.lt_s(lanes, each(LEADS_TWO));
}

/** The lanes whose byte cannot follow the three before it. */
function faultsAt(index: i32): v128 {
  const lanes = lanesAt(index);
  const last = lanesBefore(index, 1);
  const owed = v128.or(
    i8x16.sub_sat_u(last, each(LEADS_TWO - 1)),
    v128.or(
      i8x16.sub_sat_u(lanesBefore(index, 2), each(LEADS_THREE - 1)),
      i8x16.sub_sat_u(lanesBefore(index, 3), each(LEADS_FOUR - 1)),
    ),
  );
  const misplaced = i8x16.eq(i8x16.eq(owed, each(0)), continuationsIn(lanes));
  const badLeads = v128.or(
    i8x16.eq(v128.and(lanes, each(~(LEAST_LEAD - LEADS_TWO - 1))), each(LEADS_TWO)),
    i8x16.sub_sat_u(lanes, each(GREATEST_LEAD)),
  );
  // A low second byte makes the least lead too long a form, and a high one the other no character.
  const badThree = v128.bitselect(
    each(LEADS_THREE),
    each(LEADS_SURROGATES),
    i8x16.lt_s(lanes, each(SPLIT_OF_THREE)),
  );
  const badFour = v128.bitselect(
    each(LEADS_FOUR),
    each(GREATEST_LEAD),
    i8x16.lt_s(lanes, each(SPLIT_OF_FOUR)),
  );
  const outOfRange = v128.or(i8x16.eq(last, badThree), i8x16.eq(last, badFour));
  return v128.or(v128.or(misplaced, badLeads), outOfRange);
}

export function isUtf8(length: i32): bool {
  let faults = each(0);
  for (let block = 0; block <= length; block += BLOCK) {
    const first = v128.or(lanesAt(block), lanesAt(block + LANES));
    const second = v128.or(lanesAt(block + 2 * LANES), lanesAt(block + 3 * LANES));
    // The bytes before the block may be owed more.
    if (i8x16.bitmask(v128.or(v128.or(first, second), lanesBefore(block, 3))) == 0) continue;
    for (let index = block; index < block + BLOCK; index += LANES) {
      faults = v128.or(faults, inline.always(faultsAt(index)));
    }
  }
  return !v128.any_true(faults);
}

/** The UTF-16 units that the bytes between two indexes decode to. */
export function unitsBetween(start: i32, end: i32): i32 {
  let units = end - start;
  for (let index = start; index < end; index += LANES) {
    const lanes = lanesAt(index);
    const within = (1 << min(end - index, LANES)) - 1;
    units += popcnt(i8x16.bitmask(i8x16.ge_u(lanes, each(LEADS_FOUR))) & within) -
      popcnt(i8x16.bitmask(continuationsIn(lanes)) & within);
  }
  return units;
}
