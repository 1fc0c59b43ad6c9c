/** Has the kernel follow a path, and gather the records on it as the items of one array. */

import { needsWholeText } from "../../calls/document.ts";
import { mayObject } from "../../guard/shortcut.ts";
import { parsePattern } from "../../path.ts";
import type { Task } from "../../scan/kernel/kernel.ts";
import { outputOf } from "../../scan/kernel/whole.ts";
import { COMMA } from "../../text/chars.ts";
import { undecoded } from "../../text/input.ts";
import { LONGEST_OUTPUT } from "../../text/size.ts";
import type { StreamSettings } from "../options.ts";

/** Nothing if the settings need to know a record's place, or have a say in the way to it. */
export function routeTask(settings: StreamSettings, terminator: number = COMMA): Task | undefined {
  const {
    path = [],
    flatten,
    separator,
    forbiddenKeys,
    duplicateKeys,
    maxDepth,
    dates,
    reviver,
    schema,
  } = settings;
  const route = parsePattern(path);
  const guardsWay = forbiddenKeys.length > 0 || duplicateKeys === "first" ||
    duplicateKeys === "error";
  const isPlain = route.length > 0 && !flatten && separator === undefined && !guardsWay &&
    !needsWholeText(settings) && !dates && reviver === undefined && schema === undefined &&
    (settings.present === undefined || settings.presentLines !== undefined);
  return isPlain ? { route, terminator, maxDepth } : undefined;
}

/** The records in the output of such a task, unless the guard has to see them. */
export function recordsIn(output: string, settings: StreamSettings): unknown[] | undefined {
  const records: unknown[] = JSON.parse(`[${output.slice(0, -1)}]`);
  return mayObject(records, output, settings) ? undefined : records;
}

/** All the records of one document, if it is valid and the kernel can tell. */
export function selectQuickly(input: unknown, settings: StreamSettings): unknown[] | undefined {
  const task = routeTask(settings);
  const output = task && outputOf(undecoded(input, settings) ?? "", task, LONGEST_OUTPUT);
  return output === undefined ? undefined : recordsIn(output, settings);
}
