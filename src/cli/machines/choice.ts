import type { Job, MachineBuilder } from "../job.ts";
import { isRecordWise } from "../request.ts";
import { streamedMachine } from "./streamed.ts";

/** Loads only the machine that the job needs, as loading takes longer than most runs. */
export async function builderFor({ request, settings }: Job): Promise<MachineBuilder> {
  const { command, flags } = request;
  if (command === "logs") return (await import("./logs.ts")).logsMachine;
  if (isRecordWise(request)) return (await import("./records.ts")).recordsMachine;
  if (flags.all) return (await import("./pieces.ts")).piecesMachine;
  const holdsAll = command === "extract" || settings.schema !== undefined || flags["keep-comments"];
  return holdsAll ? (await import("./whole.ts")).wholeMachine : streamedMachine;
}
