import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

export interface Answer {
  type: string;
  body: string;
  /** Sends the body, and then neither more nor the end. */
  stalls?: boolean;
}

/** Runs `work` against a server on this machine that gives one answer to every request. */
export async function withServer<T>(
  { type, body, stalls }: Answer,
  work: (url: string) => Promise<T>,
): Promise<T> {
  const server = createServer((request, response) => {
    request.resume().on("end", () => {
      response.writeHead(200, { "content-type": type, connection: "close" });
      if (stalls) response.write(body);
      else response.end(body);
    });
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    return await work(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } finally {
    await new Promise((resolve) => server.close(resolve).closeAllConnections());
  }
}
