// Inputs that make a careless parser quadratic, or slow by a large constant.

/** A start, a unit that is repeated up to the size, an end, and perhaps a second unit after that. */
export type Shape = readonly [before: string, unit: string, after?: string, secondUnit?: string];

export function textOf([before, unit, after = "", secondUnit = ""]: Shape, size: number): string {
  const share = secondUnit === "" ? size : size / 2;
  const run = (text: string): string => text && text.repeat(Math.ceil(share / text.length));
  return before + run(unit) + after + run(secondUnit);
}

export const AWKWARD_TEXTS: Readonly<Record<string, Shape>> = {
  "quotes": ["[", '"'],
  "quotes and commas": ['{"a": "', '",'],
  "quotations": ['["', 'x "y", '],
  "apostrophes": ["['", "a'"],
  "lost quotes": ["[", '"a,'],
  "backslashes": ['["', "\\"],
  "raw backslashes": ['["', "\\d\\n", '"]'],
  "stray backslashes": ["[", "\\", "]"],
  "openers": ["", "[{"],
  "closers": ["[", "]}"],
  "wrong closers": ["[", "[1},"],
  "early closers": ["{", '"a":1},'],
  "comment openers": ["[", "/*"],
  "comments after quotes": ['["', '"/*'],
  "line comments": ["[", "//\n", "]"],
  "fences": ["", "```json\n"],
  "tags": ["", "<think><a "],
  "whitespace": ["[1,", " ", "]"],
  "line feeds": ['["a"', "\n", "x"],
  "bare words": ["[", "a,"],
  "open parentheses in words": ["[", "a(,"],
  "stray brackets in prose": ["", 'see [1 {"a [ {b: '],
  "one unclosed string": ['["', "word, "],
  "one long number": ["[", "1", "x]"],
  "tiny roots": ["", "{}\n"],
  "cut lines": ["", '{"a":\n'],
  "repairs": ["{", "a:1,"],
  "curly quotes": ["", "“[\n:“", "1]"],
  "empty strings": ["{", '[""', '{"'],
  "an open comment": ["[1/*", "\n"],
  "keys without colons": ["{", "a 1 … ", "}"],
  "far lone quotes": ["{a:[", `${"x,".repeat(480)}/*${"\n".repeat(1000)}!,b:*/y",1,`, "1]}"],
  "hashes and quotes": ['{"a":[', '"#{""', "// "],
  "a padded fence": ["```json\n", " ", "", "x[1]"],
  "lines that may join": ["", '{"a":"x,\ny,\n', "z\n{}\n{}\n"],
  "backticks on lines": ["x ", '`"…\n'],
  "empty strings and tags": ["{", '""""<think>', '{"'],
  "numbers and apostrophes": ["[[1,", "\ude001\n'", '"a":', '"'],
  "curly and straight quotes": ["[", '“"a"1'],
  "comment lines before a fault": [".[", "//\n", "\\d]"],
  "separators and quotes": ['{"a":', '\x1e"', "]"],
  "keys on lines": ['{"a":"', '"a":\n'],
  "tiny bad lines": ['["a"', "\ne"],
  "tiny bad sequences": ["x", "…\x1e"],
  "doubtful escapes": ["[", '"\\frac",', "]"],
  "short commands": ['["$', "\\ne", '",]'],
  "nested parentheses": ["[", "(((((((a"],
  "remarks": ['{"a":1,', "\nb c"],
  "restarts": ["", '{"a":"b\n\n'],
  "prefixed lines": ["", "a [\n"],
  "payloads in a row": ["", '{"a":1},'],
  "a long array": ["[", "1,", "1]"],
  "a deep and long array": ["[".repeat(511), "1,", `1${"]".repeat(511)}`],
};
