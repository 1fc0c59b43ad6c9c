/** Gemini's Interactions. */

import { providerFault, type Reply } from "../reply.ts";
import { addContent, type Content, each } from "./fields.ts";

interface Step {
  type?: string;
  content?: Content;
  error?: unknown;
  id?: string;
  name?: string;
  arguments?: unknown;
}

interface Interaction {
  status?: string;
  steps?: Step[];
  output_text?: string;
  errors?: unknown[];
}

interface InteractionEvent {
  event_type?: string;
  index?: number;
  step?: Step;
  delta?: { type?: string; text?: string; arguments?: string };
  status?: string;
  interaction?: Interaction;
}

/** The places of steps that are not the model's answer. */
class OtherSteps extends Set<unknown> {}

export function readInteraction(interaction: Interaction & { id?: string }, reply: Reply): boolean {
  const { id, status, steps, output_text } = interaction;
  const isBare = typeof id === "string" && !("output" in interaction) &&
    !("outputs" in interaction);
  if (typeof status !== "string" || !(Array.isArray(steps) || (isBare && status !== "completed"))) {
    return false;
  }
  addSteps(each(steps), reply);
  if (reply.isEmpty) reply.addText(output_text);
  readEnd(interaction, reply);
  return true;
}

/** One that was fetched again has the turns before the answer too. */
function addSteps(steps: readonly Step[], reply: Reply): void {
  const asked = steps.findLastIndex(({ type }) =>
    type === "user_input" || type === "function_result"
  );
  for (const step of steps.slice(asked + 1)) {
    const { type, id, name } = step;
    if (type === "function_call") reply.addCall({ id, name, args: step.arguments });
    else addOutput(step, reply);
  }
}

function addOutput({ type, content, error }: Step, reply: Reply): void {
  if (type !== "model_output") return;
  if (error) throw providerFault(error);
  addContent(content, reply);
}

function readEnd({ status, errors }: Interaction, reply: Reply): void {
  const [error] = each(errors);
  if (error !== undefined && status === "failed") throw providerFault(error);
  reply.stopFor(status);
}

export function readInteractionEvent(event: InteractionEvent, reply: Reply): boolean {
  const { event_type: type, index, step, delta, interaction } = event;
  if (typeof type !== "string" || !/^(?:step|interaction)\./.test(type)) return false;
  const otherSteps = reply.state(OtherSteps);
  if (type === "step.start" && step) {
    const { id, name, arguments: args } = step;
    if (step.type === "model_output") otherSteps.delete(index);
    else otherSteps.add(index);
    if (step.type !== "function_call") addOutput(step, reply);
    else reply.setCall(index, { id, name, args: Object.keys(Object(args)).length > 0 ? args : "" });
  }
  if (delta?.type === "text" && !otherSteps.has(index)) reply.addText(delta.text);
  if (delta?.type === "arguments_delta" && reply.hasCallAt(index)) {
    reply.addToCall(index, { args: delta.arguments });
  }
  if (type === "interaction.status_update") reply.stopFor(event.status);
  if (type === "interaction.completed") {
    if (reply.isEmpty) addSteps(each(interaction?.steps), reply);
    readEnd({ status: "completed", ...interaction }, reply);
  }
  return true;
}
