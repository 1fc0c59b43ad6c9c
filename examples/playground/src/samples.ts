/** Inputs to try. */

import type { Choices } from "./options.ts";

export interface Sample {
  readonly name: string;
  /** The options that the sample needs. The others stay as they were set. */
  readonly choices?: Partial<Choices>;
  readonly schema?: object;
  text(): string;
}

const REPLY = `Sure! Here is the listing:

\`\`\`json
{
  title: "Studio monitor",
  "summary": "A 27" panel for photo work",
  "in_stock": True,
  "price": 349.90, // before tax
  "ports": ["HDMI" "USB-C"],
  "warranty": {"years": 3, "on_site": false}
}
\`\`\``;

const CUT_OFF = `{
  "recipe": "Flatbread",
  "serves": 4,
  "steps": [
    {"minutes": 5, "text": "Mix the flour, water and salt."},
    {"minutes": 30, "text": "Cover the dough and let it re`;

const PYTHON = `{'job': 'nightly', 'ok': False, 'retries': None,
 'shape': (1024, 768), 'loss': nan, 'note': 'it\\'s slow'}`;

const CONFIG = `// Server settings
{
  host: "localhost",
  mask: 0xFF,
  ratio: .75,
  limit: 1_000_000, /* bytes */
  logs: "C:\\Users\\Public\\logs",
  features: ["cache", "gzip",],
}`;

const LOG = `{"level": "info", "event": "start"}
{"level": "warn", "event": "slow", "ms": 1840,}
{level: "info", "event": "stop"}`;

const SENSELESS = `{
  "ship": "Meridian",
  "dock": "west": 4,
  "cargo": ["salt", "timber"]
}`;

const TOOL_CALL = `{
  "path": "settings.json",
  "content": "  },
  "theme": "dark",
  "tabs": 2
}"
}`;

const WRITE_FILE = {
  type: "object",
  properties: { path: { type: "string" }, content: { type: "string" } },
  required: ["path", "content"],
  additionalProperties: false,
};

function large(): string {
  const row =
    `  {"sensor": "north-gate", "unit": "celsius", "values": [21.5, 21.7, 22.1], ok: true},\n`;
  return `[\n${row.repeat(Math.ceil(20_000_000 / row.length))}  {"sensor": "sou`;
}

export const SAMPLES: readonly Sample[] = [
  { name: "A model's reply", text: () => REPLY, choices: { extract: "meant" } },
  { name: "A reply cut off", text: () => CUT_OFF },
  { name: "Python output", text: () => PYTHON },
  { name: "A config file", text: () => CONFIG },
  { name: "Log lines", text: () => LOG, choices: { extract: "off" } },
  { name: "A file in a tool call", text: () => TOOL_CALL, schema: WRITE_FILE },
  { name: "Beyond repair", text: () => SENSELESS },
  { name: "20 MB of records", text: large },
];
