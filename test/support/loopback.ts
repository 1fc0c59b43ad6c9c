import { createServer } from "node:http";
import { createServer as createHttp2Server, type Http2Session } from "node:http2";
import type { AddressInfo, Server } from "node:net";

export interface Answer {
  type: string;
  body: string | Uint8Array;
  /** Sends the body, and then neither more nor the end. */
  stalls?: boolean;
}

type Work<T> = (url: string) => Promise<T>;

async function listen(server: Server): Promise<string> {
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Runs `work` against a server on this machine that gives one answer to every request. */
export async function withServer<T>({ type, body, stalls }: Answer, work: Work<T>): Promise<T> {
  const server = createServer((request, response) => {
    request.resume().on("end", () => {
      response.writeHead(200, { "content-type": type, connection: "close" });
      if (stalls) response.write(body);
      else response.end(body);
    });
  });
  try {
    return await work(await listen(server));
  } finally {
    await new Promise((resolve) => server.close(resolve).closeAllConnections());
  }
}

/** The same, for a client that speaks only HTTP/2. */
export async function withHttp2Server<T>(answer: Answer, work: Work<T>): Promise<T> {
  const sessions: Http2Session[] = [];
  const server = createHttp2Server().on("session", (session) => sessions.push(session));
  server.on("stream", (stream) => {
    // A client that aborts resets its stream.
    stream.on("error", () => {});
    stream.resume().on("end", () => {
      stream.respond({ ":status": 200, "content-type": answer.type });
      if (answer.stalls) stream.write(answer.body);
      else stream.end(answer.body);
    });
  });
  try {
    return await work(await listen(server));
  } finally {
    for (const session of sessions) session.destroy();
    await new Promise((resolve) => server.close(resolve));
  }
}
