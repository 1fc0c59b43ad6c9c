/** The kernel's memory. Both TypeScript and AssemblyScript read this file, so it has only integers. */

/** Registers, as indexes of 32-bit words. First the state, from which a run resumes. */
export const POSITION = 0;
export const EXPECT = 1;
export const DEPTH = 2;
/** Where the token at the position goes wrong or runs out. */
export const STOPPED_AT = 3;
/** The last two commas at which it could have paused. */
export const LAST_COMMA = 4;
export const COMMA_BEFORE = 5;
/** How many of the open containers are on the route, or -1 with no route. */
export const ROUTE_DEPTH = 6;
export const LAST_RECORD_END = 7;
/** Whether tokens are being copied to the output, and from where they have yet to be. */
export const IS_COPYING = 8;
export const COPY_FROM = 9;
export const WRITTEN = 10;
/** The bytes so far of a string that is longer than the window. */
export const STRING_LENGTH = 11;
/** The root may still be a line of JSON Lines, so an opener that starts a line needs thought. */
export const MAY_BE_LINE = 12;

/** Then what the caller asks for. */
export const LENGTH = 13;
/** The offset of the window in the input. Only the levels count from the input's start. */
export const ORIGIN = 14;
export const FLAGS = 15;
/** No container this deep or less may close. */
export const FLOOR = 16;
/** It pauses after the first comma from here on. */
export const PAUSE_FROM = 17;
export const MAX_DEPTH = 18;
export const MAX_STRING = 19;
export const MAX_NUMBER = 20;
export const MAX_ITEMS = 21;
export const MAX_KEYS = 22;
export const ROUTE_LENGTH = 23;
/** The byte that follows each record in the output. */
export const TERMINATOR = 24;
export const INDENT_LENGTH = 25;
export const REGISTERS = 32;

/** The flags. With the first, it stops at keys that have escapes, may be unsafe, or are too long. */
export const CHECKS_KEYS = 1;
export const CHECKS_REPEATS = 2;
export const CHECKS_INTEGERS = 4;
export const MAY_PAUSE = 8;
/** It takes further roots, each on a line of its own. */
export const TAKES_LINES = 16;
export const WATCHES_LINES = 32;

/** What comes next: an item, a member with its key, or a root; a comma or a closer; more of a string. */
export const CHILD = 0;
export const SEPARATOR = 1;
export const STRING_REST = 2;

/** The words of a level. Level 0 stands for the space around the roots. */
export const CLOSER = 0;
export const INDEX = 1;
export const OPENED_AT = 2;
/** Just past its opener or its last comma. */
export const CHILD_START = 3;
/** Where the hashes of its keys start and end, and two words of a filter for them. */
export const FIRST_HASH = 4;
export const HASH_END = 5;
export const FILTER = 6;
export const LEVEL_SIZE = 32;
export const DEEPEST = 1024;

/** A step of the route is an index, the length of a key, and that key's bytes. */
export const STEP_INDEX = 0;
export const STEP_KEY_LENGTH = 1;
export const STEP_KEY = 8;
export const STEP_SIZE = 128;
export const MOST_STEPS = 32;
/** For a key's length. */
export const ANY_KEY = -1;

export const MOST_HASHES = 4096;
/** In bytes. */
export const WIDEST_INDENT = 10;
export const WINDOW_SIZE = 1 << 16;
/** A run pauses once it has written this much. */
export const OUTPUT_BATCH = 1 << 17;
/** Reads and writes of 16 bytes at a time may go past the end of any region. */
const SLACK = 128;

/** The regions, as addresses. */
export const LEVELS = 4 * REGISTERS;
/** For each byte, a vector of it. V8 loads one faster than it makes a constant. */
export const VECTORS = LEVELS + (DEEPEST + 2) * LEVEL_SIZE;
export const STEPS = VECTORS + 256 * 16;
export const HASHES = STEPS + MOST_STEPS * STEP_SIZE + SLACK;
/** A line feed, and the indentation for the greatest depth. */
export const LINE_START = HASHES + 4 * MOST_HASHES + SLACK;
/** Zeros stand before it, and a zero after its last byte ends every token. */
export const WINDOW = LINE_START + DEEPEST * WIDEST_INDENT + 2 * SLACK;
/** Three maps of the window, with a bit for each byte. */
export const STRING_STOPS = WINDOW + WINDOW_SIZE + SLACK;
export const NOT_BLANK = STRING_STOPS + WINDOW_SIZE / 8 + SLACK;
export const NOT_DIGIT = NOT_BLANK + WINDOW_SIZE / 8 + SLACK;
export const OUTPUT = NOT_DIGIT + WINDOW_SIZE / 8 + SLACK;
export const MEMORY_SIZE = OUTPUT + OUTPUT_BATCH + 2 * WINDOW_SIZE;
