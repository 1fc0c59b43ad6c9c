// The client of bench/servers.ts, in a process of its own. It writes bytes that are ready made,
// and parses nothing, so that the server is the slower side.
import { Buffer } from "node:buffer";
import { connect } from "node:net";
import process from "node:process";
import { createInterface } from "node:readline";

/** One line of input. The line of output is the number of requests that were answered. */
export interface Order {
  port: number;
  type: string;
  body: string;
  milliseconds: number;
}

const CONNECTIONS = 16;
const OK = "HTTP/1.1 200";

function drive({ port, type, body, milliseconds }: Order): Promise<number> {
  const request = Buffer.from(
    `POST / HTTP/1.1\r\nhost: localhost\r\ncontent-type: ${type}\r\n` +
      `content-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
  );
  const end = performance.now() + milliseconds;
  return new Promise((resolve, reject) => {
    let answered = 0;
    const socket = connect({ port, host: "127.0.0.1", noDelay: true });
    socket.on("error", reject).on("close", () => resolve(answered));
    socket.on("data", (data) => {
      const start = data.toString("latin1", 0, OK.length);
      if (!start.startsWith("HTTP/")) return;
      if (start !== OK) return reject(new Error(`The server answered ${start}`));
      answered++;
      if (performance.now() < end) socket.write(request);
      else socket.destroy();
    });
    socket.write(request);
  });
}

for await (const line of createInterface({ input: process.stdin })) {
  const order: Order = JSON.parse(line);
  const counts = await Promise.all(Array.from({ length: CONNECTIONS }, () => drive(order)));
  console.log(String(counts.reduce((sum, count) => sum + count)));
}
