// Inputs that make a careless parser quadratic, by size in characters.

export type Awkward = (size: number) => string;

function run(before: string, unit: string, after = ""): Awkward {
  return (size) => before + unit.repeat(Math.ceil(size / unit.length)) + after;
}

export const AWKWARD_TEXTS: Readonly<Record<string, Awkward>> = {
  "quotes": run("[", '"'),
  "quotes and commas": run('{"a": "', '",'),
  "quotations": run('["', 'x "y", '),
  "apostrophes": run("['", "a'"),
  "lost quotes": run("[", '"a,'),
  "backslashes": run('["', "\\"),
  "raw backslashes": run('["', "\\d\\n", '"]'),
  "stray backslashes": run("[", "\\", "]"),
  "openers": run("", "[{"),
  "closers": run("[", "]}"),
  "wrong closers": run("[", "[1},"),
  "early closers": run("{", '"a":1},'),
  "comment openers": run("[", "/*"),
  "comments after quotes": run('["', '"/*'),
  "line comments": run("[", "//\n", "]"),
  "fences": run("", "```json\n"),
  "tags": run("", "<think><a "),
  "whitespace": run("[1,", " ", "]"),
  "line feeds": run('["a"', "\n", "x"),
  "bare words": run("[", "a,"),
  "open parentheses in words": run("[", "a(,"),
  "stray brackets in prose": run("", 'see [1 {"a [ {b: '),
  "one unclosed string": run('["', "word, "),
  "one long number": run("[", "1", "x]"),
  "tiny roots": run("", "{}\n"),
  "cut lines": run("", '{"a":\n'),
  "repairs": run("{", "a:1,"),
};
