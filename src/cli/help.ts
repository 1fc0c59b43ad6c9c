/** A test keeps this in step with the manifests. */
export const VERSION = "0.1.0";

export const HELP = `jsonmend: repair, check and reshape JSON

Usage: jsonmend [COMMAND] [FILE...] [OPTIONS]
With no file, or with -, it reads standard input. Input may be gzip.
A folder stands for its JSON files, and a pattern such as "**/*.json" for its matches.

Commands:
  repair           Mend broken JSON, and keep its layout (the default)
  check            Tell whether the input is valid, and where it is not
  extract          Print the JSON that stands in other text; --all prints each piece
  select PATH      Print the values at a path such as items.*.id, one a line; . is the root
  format           Indent, keeping every digit and the order of keys
  minify           Remove whitespace; --stats tells the bytes saved
  logs             Pass text through, and pretty-print the JSON in it
  help             Show this text

Output:
  -o, --output FILE        Write to a file, which a failure leaves as it was
  -i, --in-place           Replace each input file (also --overwrite)
      --diff               Print a unified diff, and write nothing
      --keep-comments      Mend everything else, and write JSONC
  -r, --raw                In select, print strings without quotes
      --watch              Run again whenever an input file changes
      --indent N|tab       Lay the output out anew
      --sort-keys          Sort the keys of each object
      --ascii              Escape all characters outside ASCII
      --report text|json   The form of the report on standard error
  -q, --quiet              Report only errors

Input:
      --lines              Read JSON Lines: each record stands or falls alone
      --repair             Repair first, in check, select, format and minify
      --safe               Make only the repairs that need no guess
      --truncated keep|drop|error
                           What to do with input that is cut off (default: keep)
      --schema FILE        Validate against a JSON Schema
      --coerce             Bend values to that schema first, losing nothing
      --encoding NAME      For bytes that are not UTF-8, UTF-16 or UTF-32

Limits (sizes may end in K, M or G):
      --max-bytes SIZE     The largest input; with --lines or select, the largest record
      --max-depth N, --max-string-length N, --max-number-length N, --max-items N, --max-keys N

  -h, --help               Show this text
  -v, --version            Show the version
      --buffer SIZE        Accepted for jsonrepair's sake, and not needed

Exit status: 0 for success, 1 for bad input, 2 for wrong usage.
`;
