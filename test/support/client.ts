// HTTP/1.1 written by hand, because `fetch` will neither misstate a length nor stop halfway.
import { Buffer } from "node:buffer";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { HOST } from "./servers.ts";

type Bytes = string | Uint8Array;

export interface Sent {
  method?: string;
  path?: string;
  /** Laid over a JSON type and an honest length. `undefined` leaves a header out. */
  headers?: Record<string, string | number | undefined>;
  body?: Bytes;
  /** A body without Content-Length. */
  chunks?: Bytes[];
  /** The last of `chunks` is not followed by the end of the body. */
  stalls?: boolean;
}

export interface Answer {
  status: number;
  type: string | undefined;
  text: string;
}

/** Only a test that is about to fail waits this long. */
const PATIENCE = 10_000;

export function wireOf({ method = "POST", path = "/", body = "", ...sent }: Sent): Buffer {
  const { chunks, stalls } = sent;
  const framing = chunks
    ? { "transfer-encoding": "chunked" }
    : { "content-length": Buffer.byteLength(body) };
  const headers = { host: HOST, "content-type": "application/json", ...framing, ...sent.headers };
  const lines = Object.entries(headers)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}: ${value}\r\n`);
  const framed = (stalls ? chunks : chunks?.concat(""))
    ?.flatMap((chunk) => [`${Buffer.byteLength(chunk).toString(16)}\r\n`, chunk, "\r\n"]);
  const parts = [`${method} ${path} HTTP/1.1\r\n`, ...lines, "\r\n", ...framed ?? [body]];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

/** The answer at the start of `received`, one character a byte, once it is whole. */
function answerIn(received: string): Answer | undefined {
  const headLength = received.indexOf("\r\n\r\n") + 4;
  if (headLength < 4) return undefined;
  const header = (name: string): string | undefined =>
    new RegExp(`^${name}: (.*)`, "im").exec(received.slice(0, headLength))?.[1];
  const rest = received.slice(headLength);
  const length = Number(header("content-length") ?? 0);
  const isChunked = header("transfer-encoding") !== undefined;
  if (isChunked ? !rest.endsWith("0\r\n\r\n") : rest.length < length) return undefined;
  const body = isChunked
    ? rest.split("\r\n").filter((_, index) => index % 2 === 1).join("")
    : rest.slice(0, length);
  const text = Buffer.from(body, "latin1").toString();
  return { status: Number(received.split(" ", 2)[1]), type: header("content-type"), text };
}

export function open(port: number): Socket {
  // A server that refuses a body may hang up on it. The lack of an answer is what fails a test.
  const socket = connect(port, HOST).on("error", () => {});
  return socket.setTimeout(PATIENCE, () => socket.destroy());
}

export function exchange(socket: Socket, sent: Sent): Promise<Answer> {
  return new Promise((resolve, reject) => {
    let received = "";
    socket.on("data", (data) => {
      const answer = answerIn(received += data.toString("latin1"));
      if (answer !== undefined) resolve(answer);
    });
    socket.on("close", () => reject(new Error(`No whole answer: ${received.slice(0, 200)}`)));
    socket.write(wireOf(sent));
  });
}

export function send(port: number, sent: Sent): Promise<Answer> {
  const socket = open(port);
  return exchange(socket, sent).finally(() => socket.destroy());
}

export async function until(isSo: () => boolean | Promise<boolean>): Promise<void> {
  for (let tries = 0; tries < 250; tries++) {
    if (await isSo()) return;
    await sleep(20);
  }
  throw new Error(`It never came to ${isSo}`);
}
