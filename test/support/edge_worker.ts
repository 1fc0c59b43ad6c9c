// What workerd runs. The binding `APP` chooses between the plain handler and Hono.
import { parseStream, RepairStream } from "jsonmend/stream";
import { App, type Handler, honoHandler, plainHandler } from "./routes.ts";

const app = new App();
const handlers: Record<string, Handler> = { plain: plainHandler(app), hono: honoHandler(app) };

async function handle(request: Request, name: string): Promise<Response> {
  const { pathname } = new URL(request.url);
  if (pathname === "/mended") {
    return new Response(
      request.body!.pipeThrough(new RepairStream()).pipeThrough(new TextEncoderStream()),
    );
  }
  if (pathname !== "/records") return handlers[name](request);
  const ids = [];
  for await (const id of parseStream(request.body!, { path: "id", repair: true })) ids.push(id);
  return Response.json(ids);
}

export default {
  fetch(
    request: Request,
    { APP }: { APP: string },
    context: { waitUntil(work: Promise<unknown>): void },
  ): Promise<Response> {
    const response = handle(request, APP);
    // Otherwise workerd may drop the handler of a client that has left, and hide how it ended.
    context.waitUntil(response);
    return response;
  },
};
