/** The words that the command knows. */

import type { parseArgs } from "node:util";

export const COMMANDS = [
  "repair",
  "check",
  "extract",
  "select",
  "format",
  "minify",
  "logs",
  "help",
] as const;
export type Command = typeof COMMANDS[number];

/** The library's option for each flag that sets a limit. */
export const LIMITS = {
  "max-bytes": "maxBytes",
  "max-depth": "maxDepth",
  "max-string-length": "maxStringLength",
  "max-number-length": "maxNumberLength",
  "max-items": "maxItems",
  "max-keys": "maxKeys",
} as const;

const FLAG = { type: "boolean" } as const;
const TEXT = { type: "string" } as const;
export const OPTIONS = {
  "help": { ...FLAG, short: "h" },
  "version": { ...FLAG, short: "v" },
  "output": { ...TEXT, short: "o" },
  "in-place": { ...FLAG, short: "i" },
  "quiet": { ...FLAG, short: "q" },
  "raw": { ...FLAG, short: "r" },
  "overwrite": FLAG,
  "diff": FLAG,
  "buffer": TEXT,
  "watch": FLAG,
  "indent": TEXT,
  "sort-keys": FLAG,
  "ascii": FLAG,
  "keep-comments": FLAG,
  "report": TEXT,
  "lines": FLAG,
  "repair": FLAG,
  "safe": FLAG,
  "truncated": TEXT,
  "schema": TEXT,
  "coerce": FLAG,
  "encoding": TEXT,
  "all": FLAG,
  "stats": FLAG,
  ...Object.fromEntries(Object.keys(LIMITS).map((name) => [name, TEXT])) as Record<
    keyof typeof LIMITS,
    typeof TEXT
  >,
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];
