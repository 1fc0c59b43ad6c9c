/** AWS Bedrock's Converse. Its blocks and events have no type: their one key says what they are. */

import { providerFault, type Reply } from "../reply.ts";
import { each } from "./fields.ts";

interface ToolUse {
  toolUseId?: string;
  name?: string;
  input?: unknown;
  type?: string;
}

interface Block {
  type?: string;
  text?: string;
  toolUse?: ToolUse;
  citationsContent?: { content?: { text?: string }[] };
}

interface Converse {
  output?: { message?: { content?: Block[] } };
  stopReason?: string;
}

interface ConverseEvent {
  contentBlockStart?: { contentBlockIndex?: number; start?: Block };
  contentBlockDelta?: { contentBlockIndex?: number; delta?: Block };
  messageStop?: { stopReason?: string };
}

const EVENT = /^(?:message(?:Start|Stop)|contentBlock(?:Start|Delta|Stop)|metadata|\$unknown)$/;

function isCallers(toolUse: ToolUse | undefined): toolUse is ToolUse {
  return Boolean(toolUse) && toolUse!.type !== "server_tool_use";
}

export function readConverse({ output, stopReason }: Converse, reply: Reply): boolean {
  if (!Array.isArray(output?.message?.content)) return false;
  for (const { text, toolUse, citationsContent } of each(output.message.content)) {
    reply.addText(text);
    for (const cited of each(citationsContent?.content)) reply.addText(cited.text);
    if (isCallers(toolUse)) {
      reply.addCall({ id: toolUse.toolUseId, name: toolUse.name, args: toolUse.input });
    }
  }
  reply.stopFor(stopReason);
  return true;
}

export function readConverseEvent(event: ConverseEvent, reply: Reply): boolean {
  const [entry, ...others] = Object.keys(event).filter((key) => Object(event)[key] !== undefined);
  if (entry === undefined || others.length > 0) return false;
  if (entry.endsWith("Exception")) throw providerFault({ code: entry, ...Object(event)[entry] });
  if (!EVENT.test(entry)) return false;
  const { contentBlockStart: begun, contentBlockDelta: grown, messageStop } = event;
  const toolUse = begun?.start?.toolUse;
  if (isCallers(toolUse)) {
    reply.setCall(begun!.contentBlockIndex, { id: toolUse.toolUseId, name: toolUse.name });
  }
  reply.addText(grown?.delta?.text);
  if (grown?.delta?.toolUse && reply.hasCallAt(grown.contentBlockIndex)) {
    reply.addToCall(grown.contentBlockIndex, { args: grown.delta.toolUse.input });
  }
  reply.stopFor(messageStop?.stopReason);
  return true;
}
