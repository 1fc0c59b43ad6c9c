import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { brotliCompressSync, constants } from "node:zlib";
import { type Answer, exchange, open, send, type Sent, until, wireOf } from "../support/client.ts";
import { type Outcome, REQUESTS, SECRET, SECRET_NUMBER } from "../support/requests.ts";
import { type App, OWN_STATUS, POOL_THRESHOLD, SMALL_LIMIT } from "../support/routes.ts";
import { type Server, SERVERS } from "../support/servers.ts";
import { post } from "./loopback.ts";

const MEMBERS = ["type", "title", "status", "detail", "code", "line", "column", "issues"];
const BODILESS = { "content-type": undefined, "content-length": undefined };

const labelled = (charset: string, body: Sent["body"], path = "/"): Sent => ({
  path,
  headers: { "content-type": `application/json; charset=${charset}` },
  body,
});
const MISLABELLED: typeof REQUESTS = {
  "UTF-8 that is called ASCII": [labelled("us-ascii", '"Zoë 😀"'), { value: "Zoë 😀" }],
  "UTF-8 that is called Latin-1": [labelled("ISO-8859-1", '"Zoë 😀"'), { value: "Zoë 😀" }],
  "UTF-8 with a mark that is called Latin-1": [labelled("latin1", '\ufeff"é"'), { value: "é" }],
  "Latin-1 that only starts as UTF-8": [
    labelled("latin1", Uint8Array.of(34, 0xc3, 0xa9, 0xe9, 34)),
    { value: "Ã©é" },
  ],
  "windows-1252 that could be UTF-8": [labelled("windows-1252", '"é"'), { value: "Ã©" }],
};
/** Hono keeps what `c.req.text()` has read. */
const CACHED: typeof REQUESTS = {
  "a body already consumed": [{ path: "/consumed", body: "[1]" }, { value: [1] }],
};

const brotli = (text: string): Uint8Array =>
  brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } });
const BROTLI_BOMB = brotli(" ".repeat(1 << 25));
/** `[1]`, with a window of a gigabyte. */
const LARGE_WINDOW = Uint8Array.of(0x11, 0x1e, 4, 0, 2, 0x5b, 0x31, 0x5d, 3);

function assertOutcome({ status, type, text }: Answer, outcome: Outcome): void {
  if ("value" in outcome) {
    return assert.deepEqual([status, text], [200, JSON.stringify({ body: outcome.value })]);
  }
  assert.equal(status, outcome.status, text);
  assert.equal(type?.split(";")[0], "application/problem+json");
  const problem = JSON.parse(text);
  assert.deepEqual([problem.type, problem.status, problem.code], [
    "about:blank",
    status,
    outcome.code,
  ]);
  assert.match(problem.title, /^[A-Z]/);
  assert.match(problem.detail, /^[A-Z]/);
  assert.deepEqual(Object.keys(problem).filter((name) => !MEMBERS.includes(name)), []);
  assert.doesNotMatch(text, new RegExp(`${SECRET}|${SECRET_NUMBER}|\\.[jt]s:\\d`));
  const issues: { path: unknown[]; message: string }[] | undefined = problem.issues;
  assert.deepEqual(issues?.map(({ path }) => path).sort(), outcome.paths?.toSorted());
  for (const { message } of issues ?? []) assert.match(message, /\w+ \w+/);
}

for (const { name, start, isAdapter, hasThreads } of SERVERS) {
  describe(name, () => {
    let server: Server;
    before(async () => void (server = await start()));
    after(() => server.close());

    const ask = (sent: Sent): Promise<Answer> => send(server.port, sent);
    const state = async (): Promise<App["state"]> =>
      JSON.parse((await ask({ method: "GET", path: "/state", headers: BODILESS })).text);

    const requests = { ...REQUESTS, ...MISLABELLED, ...name.startsWith("Hono") && CACHED };
    for (const [what, [sent, outcome]] of Object.entries(requests)) {
      it(`answers ${what}`, async () => assertOutcome(await ask(sent), outcome));
    }

    async function acceptEncoding(
      headers: Record<string, string>,
      path = "/",
    ): Promise<string | null> {
      const response = await post(server, "1", headers, path);
      assert.equal(response.status, path === "/own" ? OWN_STATUS : 415);
      return response.headers.get("accept-encoding");
    }

    it("names the codings that it reads when it refuses a coding, and only then", async () => {
      const unknown = { "content-encoding": "compress" };
      const accepted = await acceptEncoding(unknown);
      assert.match(accepted!, /^gzip, deflate(, br)?$/);
      if (isAdapter) assert.equal(await acceptEncoding(unknown, "/own"), accepted);
      assert.equal(await acceptEncoding({ "content-type": "text/plain" }), null);
    });

    it("reads Brotli within bounds if it says so", async () => {
      const headers = { "content-encoding": "br" };
      const check = async (sent: Sent, outcome: Outcome): Promise<void> =>
        assertOutcome(await ask({ headers, ...sent }), outcome);
      const body = brotli('["Zoë"]');
      if (!(await acceptEncoding({ "content-encoding": "compress" }))!.endsWith("br")) {
        assert.match(name, /workerd/);
        return check({ body }, { status: 415, code: "UNSUPPORTED_MEDIA_TYPE" });
      }
      await check({ body }, { value: ["Zoë"] });
      await check({ chunks: Array.from(body, (byte) => Uint8Array.of(byte)) }, { value: ["Zoë"] });
      await check({ path: "/small", body: brotli("1".padEnd(SMALL_LIMIT)) }, { value: 1 });
      await check({}, { status: 400, code: "NO_JSON" });
      await check({ path: "/impatient", chunks: [body.subarray(0, 3)], stalls: true }, {
        status: 408,
        code: "TIMEOUT",
      });

      const tooLarge = { status: 413, code: "TOO_LARGE" } as const;
      await check({ path: "/small", body: brotli("1".padEnd(SMALL_LIMIT + 1)) }, tooLarge);
      await check({ body: BROTLI_BOMB }, tooLarge);
      const invalid = { status: 400, code: "INVALID_ENCODING" } as const;
      for (const cut of [1, 2, 5]) await check({ body: body.subarray(0, -cut) }, invalid);
      await check({ body: LARGE_WINDOW }, invalid);
    });

    it("reads no further than a length that is too short", async () => {
      // Blank lines may stand between requests. Anything else would be the server's own 400.
      const sent = { path: "/small", headers: { "content-length": 3 }, body: "[1,\r\n" };
      assertOutcome(await ask(sent), { status: 400, code: "TRUNCATED" });
    });

    it("keeps the connection for the next request after bad JSON", async () => {
      const socket = open(server.port);
      try {
        assert.equal((await exchange(socket, { body: "[1,]" })).status, 400);
        assertOutcome(await exchange(socket, { body: "[1]" }), { value: [1] });
      } finally {
        socket.destroy();
      }
    });

    it("tells the place of a syntax error", async () => {
      const { line, column } = JSON.parse((await ask({ body: "[\n1 2]" })).text);
      assert.deepEqual([line, column], [2, 3]);
    });

    it("quotes the body when verbose", async () => {
      const quoted = async (body: string) =>
        JSON.parse((await ask({ path: "/verbose", body })).text);
      assert.ok((await quoted(`[${SECRET}]`)).snippet.includes(SECRET));
      assert.ok((await quoted(`{"pin": "${SECRET}"}`)).issues[0].message.includes(SECRET));
    });

    it("lets the app answer an error", async () => {
      const { status, text } = await ask({ path: "/own", body: "[1,]" });
      assert.deepEqual([status, text], [OWN_STATUS, '{"own":"INVALID_JSON"}']);
    });

    it("does not blame the client for a fault of the app", async () => {
      const { status, text } = await ask({ path: "/faulty", body: "1" });
      const bare = { type: "about:blank", title: "Internal Server Error", status: 500 };
      assert.deepEqual([status, JSON.parse(text)], [500, isAdapter ? { own: "fault" } : bare]);
    });

    for (
      const headers of [{ "content-length": 50 }, {
        "content-length": 50,
        "content-encoding": "gzip",
      }]
    ) {
      it(`ends with ABORTED when the client leaves: ${Object.keys(headers)}`, async () => {
        const seen = (await state()).log.length;
        const news = async (): Promise<string[]> => (await state()).log.slice(seen);
        const socket = open(server.port);
        socket.write(wireOf({ path: "/own", headers, body: "\x1f" }));
        await until(async () => (await news()).length > 0).finally(() => socket.destroy());
        await until(async () => (await news()).length > 1);
        assert.deepEqual(await news(), ["arrived", "ABORTED"]);
      });
    }

    it(`parses a large body ${hasThreads ? "on a worker" : "inline"}`, async () => {
      const { completed } = await state();
      const answer = await ask({ path: "/pool", body: `[${"1,".repeat(POOL_THRESHOLD)}]` });
      assertOutcome(answer, { value: Array(POOL_THRESHOLD).fill(1) });
      const now = await state();
      assert.deepEqual([now.completed, now.usedWorker], [completed + 1, hasThreads]);
    });

    if (hasThreads) {
      it("answers 503 for a full pool", async () => {
        assertOutcome(await ask({ path: "/full", body: "1" }), { status: 503, code: "QUEUE_FULL" });
      });
    } else {
      it("streams records and repairs", async () => {
        const chunks = ["{id: 1}\n{i", "d: 2,}\n"];
        assert.equal((await ask({ path: "/records", chunks })).text, "[1,2]");
        assert.equal((await ask({ path: "/mended", chunks })).text, '{"id": 1}\n{"id": 2}\n');
      });
    }

    if (isAdapter) {
      it("lets through the requests that need no body", async () => {
        for (const method of ["GET", "OPTIONS", "DELETE"]) {
          for (const type of [undefined, "application/json"]) {
            const answer = await ask({ method, headers: { ...BODILESS, "content-type": type } });
            assert.deepEqual([method, type, answer.status, answer.text], [method, type, 200, "{}"]);
          }
        }
      });

      it("wants a body of DELETE if there is a schema", async () => {
        const answer = await ask({ method: "DELETE", path: "/list", headers: BODILESS });
        assertOutcome(answer, { status: 400, code: "NO_JSON" });
      });
    }
  });
}
