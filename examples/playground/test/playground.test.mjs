import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import process from "node:process";
import { after, before, test } from "node:test";
import { SERVER, startBrowser, startServer } from "./browser.mjs";

let server;
let browser;

before(async () => {
  server = await startServer();
  browser = await startBrowser();
});
after(async () => {
  server?.stop();
  await browser?.close();
});

/** A test on a fresh page, which also fails on any error, and on any request after the load. */
function pageTest(name, run, options = {}) {
  test(name, async (t) => {
    const context = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    t.after(() => context.close());
    const page = await context.newPage();
    page.setDefaultTimeout(120_000);
    const requests = [];
    const errors = [];
    context.on("request", (request) => requests.push(request.url()));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(server.url);
    await settled(page);
    await run(page, t);
    assert.deepEqual(errors, []);
    assert.deepEqual(
      requests.filter((url) => !url.startsWith("blob:")).sort(),
      ["", "main.js", "style.css"].map((path) => server.url + path),
    );
  });
}

const settled = (page) => page.waitForSelector("#replay:enabled");
const textOf = (page, selector) => page.locator(selector).textContent();
const textsOf = (page, selector) => page.locator(selector).allTextContents();
const valueOf = async (page) => JSON.parse(await textOf(page, "#output"));
const focused = (page) => page.evaluate(() => document.activeElement.id);

async function enter(page, text) {
  await page.fill("#input", text);
  await settled(page);
}

async function choose(page, choices) {
  for (const [name, value] of Object.entries(choices)) {
    await page.selectOption(`[name=${name}]`, value);
  }
  await settled(page);
}

async function pasteClipboard(page) {
  await page.focus("#input");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.press("ControlOrMeta+V");
}

async function paste(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await pasteClipboard(page);
  await settled(page);
}

async function copy(page) {
  await page.click("#copy");
  await page.getByText("Copied.").waitFor();
}

async function download(page) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  assert.equal(file.suggestedFilename(), "repaired.json");
  return readFile(await file.path(), "utf8");
}

pageTest("a pasted reply is repaired beside the input, with each repair marked", async (page) => {
  await paste(page, 'Here:\r\n```json\r\n{a: [1 2], "n": 1.50,}\r\n```');
  assert.equal(await textOf(page, "#output"), '{\n  "a": [\n    1,\n    2\n  ],\n  "n": 1.50\n}');
  assert.equal(await textOf(page, "#status"), "Repaired. 5 changes, 1 guess.");
  assert.deepEqual(await textsOf(page, "#marks .mark"), [
    "Here:\n```json\n",
    "a",
    "",
    ",",
    "\n```",
  ]);
  assert.deepEqual(await textsOf(page, "#repairs .place"), ["1:1", "3:2", "3:7", "3:21", "3:23"]);
  const input = await page.locator("#editor").boundingBox();
  const output = await page.locator("#output").boundingBox();
  assert.ok(output.x >= input.x + input.width && output.y === input.y);
});

pageTest("valid JSON is left alone, and Clear empties the page", async (page) => {
  await choose(page, { layout: "kept" });
  await enter(page, '{ "id":  12345678901234567890, "__proto__": 1 }');
  assert.equal(await textOf(page, "#output"), await page.inputValue("#input"));
  assert.match(await textOf(page, "#status"), /^Valid/);
  await page.click("#clear");
  assert.equal(await textOf(page, "#output"), "");
  assert.ok(await page.isDisabled("#copy") && await page.isDisabled("#download"));
});

pageTest("the pointer, the caret and the list each explain a repair", async (page) => {
  await enter(page, "[True, 1,]");
  const { x, y } = await page.locator("#marks .mark").first().boundingBox();
  await page.mouse.move(x + 5, y + 5);
  assert.match(await textOf(page, "#explanation"), /only true, false and null.*True → true/);
  await page.keyboard.press("ArrowLeft");
  assert.match(await textOf(page, "#explanation"), /no comma after the last item/);
  await page.locator("#repairs button").first().click();
  assert.equal(await textOf(page, "#marks .current"), "True");
});

pageTest("guesses differ in line, sign and word, and can be listed alone", async (page) => {
  await enter(page, '{a: "a 24" screen"}');
  const looks = await page.locator("#marks .mark").evaluateAll((marks) =>
    marks.map((mark) => [
      getComputedStyle(mark).borderBottomStyle,
      getComputedStyle(mark, "::after").content,
    ])
  );
  assert.deepEqual(looks, [["solid", "none"], ["dotted", '"?"']]);
  assert.deepEqual(await textsOf(page, "#repairs .mark"), ["Certain", "Guess"]);
  await page.check("#only-guesses");
  assert.deepEqual(await textsOf(page, "#repairs .mark"), ["Guess"]);
});

pageTest("truncation is announced, and follows its option", async (page) => {
  assert.ok(await page.isHidden("#cut-off"));
  await enter(page, '{"a": "b}');
  assert.ok(await page.isVisible("#cut-off"));
  await enter(page, '["one", "tw');
  assert.ok(await page.isVisible("#cut-off"));
  assert.deepEqual(await valueOf(page), ["one", "tw"]);
  await choose(page, { truncated: "drop" });
  assert.deepEqual(await valueOf(page), ["one"]);
  await choose(page, { truncated: "error" });
  assert.equal(await textOf(page, "#error-code"), "TRUNCATED");
});

pageTest("an error names its place, marks it and leads to it", async (page) => {
  await enter(page, '{\n"dock": "west": 4}');
  assert.match(await textOf(page, "#error-message"), /found ":" at line 2, column 15/);
  assert.equal(await textOf(page, "#marks .fault"), ":");
  assert.ok(await page.isHidden("#output") && await page.isDisabled("#copy"));
  await page.click("#error-place");
  assert.equal(await focused(page), "input");
  assert.equal(await page.locator("#input").evaluate((area) => area.selectionStart), 16);
  await enter(page, "hello world");
  assert.equal(await textOf(page, "#error-code"), "NO_JSON");
  assert.ok(await page.isHidden("#error-place"));
});

pageTest("the options reach the library", async (page) => {
  await enter(page, "{a: 1}\n{a: 2}");
  assert.equal(await textOf(page, "#error-code"), "AMBIGUOUS");
  await enter(page, '{a: 1}\n{"a": [2 3]}');
  for (
    const [choices, expected] of [
      [{ layout: "minified", extract: "first" }, '{"a":1}'],
      [{ extract: "last" }, '{"a":[2,3]}'],
      [{ extract: "off" }, '[{"a":1},{"a":[2,3]}]'],
      [{ multiple: "lines" }, '{"a":1}\n{"a":[2,3]}'],
    ]
  ) {
    await choose(page, choices);
    assert.equal(await textOf(page, "#output"), expected);
  }
  await choose(page, { repair: "safe" });
  assert.match(await textOf(page, "#error-message"), /needs a guess/);
  await choose(page, { repair: "off" });
  assert.match(await textOf(page, "#error-message"), /line 1, column 2/);
});

pageTest("a schema guides the repair, and the page shows the difference", async (page) => {
  await page.selectOption("#samples", { label: "A file in a tool call" });
  await settled(page);
  assert.deepEqual(Object.keys(await valueOf(page)), ["path", "content"]);
  assert.ok("theme" in JSON.parse(await textOf(page, "#unguided-output")));

  await page.fill("#schema", '{"pattern": "("}');
  await settled(page);
  assert.match(await textOf(page, "#schema-fault"), /pattern "\(" is not valid/);
  assert.ok(await page.isHidden("#unguided"));
});

pageTest("each sample shows what its name says", async (page) => {
  const verdicts = [];
  for (const label of (await textsOf(page, "#samples option")).slice(1)) {
    await page.selectOption("#samples", { label });
    await settled(page);
    verdicts.push([label, await textOf(page, "#status strong")]);
  }
  assert.deepEqual(verdicts, [
    ["A model's reply", "Repaired."],
    ["A reply cut off", "Repaired, but cut off."],
    ["Python output", "Repaired."],
    ["A config file", "Repaired."],
    ["Log lines", "Repaired."],
    ["A file in a tool call", "Repaired."],
    ["Beyond repair", "Refused."],
    ["20 MB of records", "Repaired, but cut off."],
  ]);
});

pageTest("Copy and Download give the result", async (page) => {
  await enter(page, "{name: 'Zoë 🌍'}");
  const json = '{\n  "name": "Zoë 🌍"\n}';
  await copy(page);
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), json);
  assert.equal(await download(page), json);
});

pageTest("the replay shows a value growing, and can be wound back", async (page) => {
  const story = "one two three four five six seven";
  await enter(page, `Sure: {"story": "${story}", "n": 1,}`);
  const frames = await page.evaluateHandle(() => {
    const output = document.getElementById("output");
    const frames = [];
    new MutationObserver(() => frames.push(output.textContent)).observe(output, {
      childList: true,
    });
    return frames;
  });
  await page.click("#replay");
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  const values = (await frames.jsonValue()).filter(Boolean).map((json) => JSON.parse(json));
  const stories = [...new Set(values.map(({ story = "" }) => story))];
  assert.ok(stories.length > 8);
  stories.forEach((text, index) => assert.ok(text.startsWith(stories[index - 1] ?? "")));
  assert.deepEqual(values.at(-1), { story, n: 1 });

  await page.fill("#position", "24");
  assert.deepEqual(await valueOf(page), { story: "one two" });
  assert.match(await textOf(page, "#marks .pending"), /^ three/);
  await page.keyboard.press("Escape");
  assert.deepEqual(await valueOf(page), { story, n: 1 });
  assert.equal(await focused(page), "replay");

  await page.click("#replay");
  await enter(page, "[1]");
  assert.ok(await page.isHidden("#player"));
  assert.deepEqual(await valueOf(page), [1]);
});

pageTest("a 20 MB paste goes to a worker, offline, while timers keep running", async (page, t) => {
  const rows = 250_000;
  const row = `{id: 7, "text": "${"x".repeat(58)}"},\r\n`;
  assert.ok(rows * row.length >= 20_000_000);
  assert.equal(page.workers().length, 0);
  await page.context().setOffline(true);
  await page.evaluate(
    ([row, rows]) => navigator.clipboard.writeText(`[${row.repeat(rows)}[1 2]]`),
    [row, rows],
  );
  const seen = await page.evaluateHandle(() => {
    const seen = { ticks: [], sent: 0, received: 0 };
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (task, transfer) {
      seen.sent += task.input?.length ?? 0;
      this.addEventListener("message", ({ data }) => {
        seen.received = Math.max(seen.received, data.reply?.outcome?.text?.length ?? 0);
      });
      post.call(this, task, transfer);
    };
    // Reading the clipboard is the browser's own work, so the count starts once that is done.
    const { getData } = DataTransfer.prototype;
    DataTransfer.prototype.getData = function (type) {
      const text = getData.call(this, type);
      seen.ticks = [performance.now()];
      return text;
    };
    setInterval(() => seen.ticks.push(performance.now()), 10);
    return seen;
  });

  const [worker] = await Promise.all([page.waitForEvent("worker"), pasteClipboard(page)]);
  assert.match(await textOf(page, "#status"), /^Working/);
  await settled(page);
  await page.waitForTimeout(50);
  const { ticks, sent, received } = await seen.jsonValue();
  const longest = Math.max(...ticks.slice(1).map((tick, index) => tick - ticks[index]));
  const total = ticks.at(-1) - ticks[0];
  t.diagnostic(`${ticks.length} ticks in ${total | 0} ms, the longest gap ${longest | 0} ms`);
  assert.match(worker.url(), /^blob:/);
  assert.ok(sent > 20_000_000 && received > 20_000_000);
  // The bound grows with the total, so that a slow or busy machine passes too.
  assert.ok(ticks.length > 50 && longest < Math.max(500, total / 8));

  assert.equal(await textOf(page, "#status"), "Repaired. 250,001 changes, 1 guess.");
  assert.match(await textOf(page, "#input-note"), /^Showing characters 1 to 10,000 of 20,/);
  assert.match(await textOf(page, "#output-note"), /^Showing the first 10,000 of /);
  assert.ok((await page.content()).length + (await page.inputValue("#input")).length < 200_000);

  await page.click("#later");
  assert.match(await textOf(page, "#repairs-note"), /^51 to 100 of 250,001/);
  await page.check("#only-guesses");
  assert.equal(await textOf(page, "#repairs .place"), "250001:3");
  await page.click("#repairs button");
  assert.match(await page.inputValue("#input"), /\[1 2\]\]$/);
  assert.deepEqual(new Set(await textsOf(page, "#marks .mark")), new Set(["id", ""]));

  const records = Array(rows).fill({ id: 7, text: "x".repeat(58) });
  const expected = JSON.stringify([...records, [1, 2]], null, 2);
  assert.ok(await download(page) === expected);
  await copy(page);
  const copied = await page.evaluate(async () => (await navigator.clipboard.readText()).length);
  assert.equal(copied, expected.length);
});

pageTest("a long input shows a far error, replays its start, and gives way", async (page) => {
  const long = `[${'"abcdefgh",\n'.repeat(100_000)}{"a": "b": 1}]`;
  await paste(page, long);
  assert.match(await textOf(page, "#status"), /line 100001, column 10/);
  assert.equal(await textOf(page, "#marks .fault"), ":");
  await page.click("#replay");
  assert.match(await textOf(page, "#status"), /the first 10,000 characters/);
  await paste(page, "[1,]");
  assert.ok(await page.isEditable("#input") && await page.isHidden("#input-note"));

  await page.selectOption("#samples", { label: "20 MB of records" });
  await paste(page, "[2,]");
  await page.waitForTimeout(500);
  assert.deepEqual(await valueOf(page), [2]);
});

pageTest("markup in the input stays text", async (page) => {
  const markup = "</textarea><img src=x onerror=alert(1)><script>alert(2)</script>";
  const assertInert = async () => {
    assert.equal(await page.locator("body :is(img, script, b)").count(), 0);
    assert.equal(await textOf(page, "#marks"), await page.inputValue("#input"));
  };
  await paste(page, `{/*<b>x</b>*/ '${markup}': "${markup}"}`);
  assert.deepEqual(await valueOf(page), { [markup]: markup });
  await page.locator("#repairs button").first().click();
  assert.match(await textOf(page, "#explanation"), /<b>x<\/b>/);
  await assertInert();
  await page.click("#replay");
  await page.fill("#position", "150");
  await assertInert();
  await paste(page, '{"<b>k</b>": "<img src=x>": 1}');
  assert.match(await textOf(page, "#error-snippet"), /<img src=x>/);
  await assertInert();
});

test("the page's policy stops requests, even to its own server, and inline scripts", async (t) => {
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.goto(server.url);
  const refused = await page.evaluate(() =>
    new Promise((resolve) => {
      const refused = [];
      document.addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
        if (refused.push(effectiveDirective) === 3) resolve(refused.sort());
      });
      setTimeout(() => resolve(refused), 10_000);
      fetch("/style.css").catch(() => {});
      new Image().src = "/style.css";
      document.body.append(Object.assign(document.createElement("script"), { text: "0" }));
    })
  );
  assert.deepEqual(refused, ["connect-src", "img-src", "script-src-elem"]);
});

pageTest("everything works by keyboard", async (page) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 20; presses++) {
      await press("Tab");
      if (await page.locator(`${selector}:focus-visible`).count() === 1) return;
    }
    assert.fail(`Tab does not reach ${selector}`);
  };
  await tabTo("[name=layout]");
  await press("End");
  await tabTo("#samples");
  await press("ArrowDown");
  assert.match(await page.inputValue("#input"), /Flatbread/);
  await tabTo("#clear");
  await press("Enter");
  await page.keyboard.type("{a: [1 2]}");
  await settled(page);
  assert.equal(await textOf(page, "#output"), '{"a":[1,2]}');
  await tabTo("#replay");
  await press("Space");
  await tabTo("#position");
  await press("End", "Home");
  assert.equal(await textOf(page, "#progress"), "0 of 10");
  await press("Escape");
  await tabTo("#copy");
  await press("Enter");
  await page.getByText("Copied.").waitFor();
  await tabTo("#download");
  await Promise.all([page.waitForEvent("download"), press("Enter")]);
  await tabTo("#output");
  await tabTo("#repairs button");
  await press("ArrowDown", "Enter");
  assert.match(await textOf(page, "#explanation"), /^Guess.*Missing comma/);
});

pageTest("a narrow screen stacks the panes, and the marks wrap with the text", async (page) => {
  const fits = () =>
    page.evaluate(() =>
      [...document.querySelectorAll("html, .pane, #input")].every((element) =>
        element.scrollWidth <= element.clientWidth && element.scrollHeight <= Math.max(
              element.clientHeight,
              element.offsetHeight,
            ) + 1
      )
    );
  assert.ok(await fits());
  await enter(page, `{${"k".repeat(300)}: [${"'some words',\t".repeat(60)}]}\n`);
  assert.ok(await fits());
  await page.click("#replay");
  assert.ok(await fits());
  await enter(page, `{"${"k".repeat(300)}": "a": 1}`);
  assert.ok(await fits());
  const input = await page.locator("#editor").boundingBox();
  const result = await page.locator("#result").boundingBox();
  assert.ok(result.y >= input.y + input.height);
}, { viewport: { width: 320, height: 640 } });

for (const colorScheme of ["light", "dark"]) {
  pageTest(`the ${colorScheme} theme is ${colorScheme}, and its text is legible`, async (page) => {
    const { background, contrast } = await page.evaluate(() => {
      const luminance = (colour) => {
        const [r, g, b] = colour.match(/\d+/g).map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4);
        return 0.2126 * r + 0.7152 * g + 0.0722 * b;
      };
      const behind = (element) => {
        const colour = getComputedStyle(element).backgroundColor;
        return colour.startsWith("rgba") ? behind(element.parentElement) : luminance(colour);
      };
      const contrasts = [...document.querySelectorAll("body :not(#marks, #marks *, input, option)")]
        .map((element) => {
          const pair = [luminance(getComputedStyle(element).color), behind(element)];
          return (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
        });
      return { background: behind(document.body), contrast: Math.min(...contrasts) };
    });
    assert.equal(background > 0.5, colorScheme === "light");
    assert.ok(contrast >= 4.5, `The lowest contrast is ${contrast}`);
  }, { colorScheme });
}

test("the server serves only the page, on loopback, and explains a taken port", async () => {
  const { hostname, port } = new URL(server.url);
  assert.equal(hostname, "127.0.0.1");
  assert.equal((await fetch(`${server.url}serve.mjs`)).status, 404);
  const second = spawnSync(process.execPath, [SERVER, port], { encoding: "utf8" });
  assert.equal(second.status, 1);
  assert.match(second.stderr, /is in use/);
});
