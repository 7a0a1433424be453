// The playground in a real browser. NOMLEX names the built command, and CHROMIUM the browser.
// With NOMLEX_SCREENSHOTS set to a folder, pictures of the page go there.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const nomlex = resolve(process.env.NOMLEX ?? "target/debug/nomlex");
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
after(() => browser.close());

const CALC = `# Kept as it is.
rule = [
  { kind = "space", whitespace = true, trivia = true },
  { kind = "if",   literal = "if" },
  { kind = "name", regex = '[a-z]+' },
]
`;

/** Starts a playground in a folder of its own, and fails the test on any error or request elsewhere. */
async function open(t, argument, files = {}, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "playground-"));
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  const server = spawn(nomlex, ["playground", "--no-open", ...argument], { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  const [address] = await once(createInterface(server.stdout), "line");
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  /** What to say to the next dialogs. One that is not expected is a fault. */
  const answers = [];
  page.on("dialog", (dialog) => {
    if (answers.length === 0) faults.push(dialog.message());
    return answers.shift() ? dialog.accept() : dialog.dismiss();
  });
  page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  t.after(async () => {
    await page.close();
    server.kill();
    rmSync(folder, { recursive: true });
    assert.deepEqual([faults, answers], [[], []]);
  });
  await page.goto(address);
  await page.locator("#count", { hasText: "token" }).waitFor();
  const shows = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
  const kinds = () => page.locator("#tokens .rows .row > :nth-child(2)").allTextContents();
  return { page, answers, folder, shows, kinds, grammar: page.locator("#grammar textarea"), sample: page.locator("#sample textarea") };
}

async function clickOn(page, selector, text) {
  const box = await page.locator(selector, { hasText: text }).first().boundingBox();
  await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
}

test("typing in either side changes the tokens, and a click explains one", async (t) => {
  const { page, shows, kinds, grammar, sample } = await open(t, ["calc.toml"], { "calc.toml": CALC });
  await sample.pressSequentially("if iffy 12");
  await shows("#count", "5 tokens, 1 error");
  await shows("#sample .error", "12");
  assert.deepEqual(await kinds(), ["if", "name", "error"]);

  await grammar.fill(CALC.replace(/]\n$/, `  { kind = "number", number = true },\n]\n`));
  await shows("#sample .number", "12");
  assert.deepEqual(await kinds(), ["if", "name", "number"]);

  await clickOn(page, "#sample .paint span", "iffy");
  await shows("#why", '`if` (calc.toml:4) matched "if", but that is shorter');
  await shows("#grammar .chosen", "'[a-z]+'");

  await page.locator("#tokens").press("ArrowDown");
  await shows("#why", 'number "12" at 1:9');
});

test("a mistake or a finding shows at its place, and the last good tokens stay", async (t) => {
  const { page, shows, kinds, grammar, sample } = await open(t, ["calc.toml"], { "calc.toml": CALC });
  await grammar.fill(CALC.replace("[a-z]+", "😀[a-z]*(("));
  await shows("#problems", "calc.toml:5:");
  await shows("#grammar .mistake", "(");
  await sample.fill("if x");
  await shows("#count", "3 tokens");
  assert.deepEqual(await kinds(), ["if", "name"]);
  await page.locator("#problems button").press("Enter");
  assert.match(await grammar.evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd)), /\(/);

  await grammar.fill(CALC.replace("[a-z]+", "=|<|<="));
  await shows("#verdict", "1 finding");
  await shows("#grammar .finding", "<=");
});

test("an example is added and saved, and a file that has changed is left alone", async (t) => {
  const { page, folder, shows, sample } = await open(t, ["calc.toml"], { "calc.toml": CALC.replaceAll("\n", "\r\n") });
  const path = join(folder, "calc.toml");
  await sample.fill("if x\n'''");
  await page.locator("#example-name").fill("first");
  await page.keyboard.press("Enter");
  await shows("#status", "Added");
  await page.keyboard.press("Control+s");
  await shows("#status", "Saved calc.toml");
  assert.ok(readFileSync(path, "utf8").startsWith(`${CALC}\n[[example]]\n`.replaceAll("\n", "\r\n")));
  assert.match(execFileSync(nomlex, ["test", "--update", path], { encoding: "utf8" }), /0 failed, 1 written/);

  await page.locator("#clear").click();
  await page.locator("#examples").selectOption("first");
  assert.equal(await sample.inputValue(), "if x\n'''");

  writeFileSync(path, "# someone else's");
  await page.locator("#save").click();
  await shows("#status", "has changed on disk");
  assert.equal(readFileSync(path, "utf8"), "# someone else's");
});

test("without a file the grammar is a download, and any built-in one is a start", async (t) => {
  const { page, shows, grammar } = await open(t, ["json"]);
  assert.ok(await page.locator("#save").isHidden());
  await page.locator("#start-from").selectOption("python");
  await shows("#sample .keyword", "if");
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#download").click()]);
  assert.equal(readFileSync(await download.path(), "utf8"), await grammar.inputValue());
});

test("starting from another grammar asks, and so does saving that over the file", async (t) => {
  const { page, answers, folder, shows, grammar } = await open(t, ["calc.toml"], { "calc.toml": CALC });
  answers.push(false, true, false);
  await page.locator("#start-from").selectOption("json");
  assert.equal(await grammar.inputValue(), CALC);
  await page.locator("#start-from").selectOption("json");
  await shows("#grammar", "RFC 8259");
  await page.keyboard.press("Control+s");
  await grammar.press("Control+z");
  assert.deepEqual([await grammar.inputValue(), readFileSync(join(folder, "calc.toml"), "utf8")], [CALC, CALC]);
});

test("undo and redo go through typing and an added example, a step at a time", async (t) => {
  const { page, shows, grammar, sample } = await open(t, ["calc.toml"], { "calc.toml": CALC });
  await grammar.press("Control+End");
  await grammar.pressSequentially("# a");
  await sample.fill("if");
  await page.locator("#example-name").fill("first");
  await page.keyboard.press("Enter");
  await shows("#status", "Added");
  const added = await grammar.inputValue();
  for (const [key, text] of [["z", `${CALC}# a`], ["z", CALC], ["z", CALC], ["y", `${CALC}# a`], ["Shift+z", added]]) {
    await grammar.press(`Control+${key}`);
    assert.equal(await grammar.inputValue(), text);
  }
});

test("the sample outlasts a reload, Clear and an example", async (t) => {
  const { page, answers, shows, sample } = await open(t, ["json"]);
  await sample.fill("[7]");
  await page.reload();
  await shows("#count", "3 tokens");
  for (const replace of [() => page.locator("#clear").click(), () => page.locator("#examples").selectOption("numbers")]) {
    answers.push(false, true);
    await replace();
    assert.equal(await sample.inputValue(), "[7]");
    await replace();
    assert.notEqual(await sample.inputValue(), "[7]");
    await sample.press("Control+z");
    assert.equal(await sample.inputValue(), "[7]");
  }
});

test("saving writes into the file itself", async (t) => {
  const { page, folder, shows, grammar } = await open(t, ["calc.toml"], { "calc.toml": CALC });
  const [path, link, shorter] = [join(folder, "calc.toml"), join(folder, "link"), CALC.slice(CALC.indexOf("rule"))];
  linkSync(path, link);
  await grammar.fill(shorter);
  await page.keyboard.press("Control+s");
  await shows("#status", "Saved");
  assert.deepEqual([readFileSync(link, "utf8"), statSync(path).nlink, readdirSync(folder).length], [shorter, 2, 2]);
});

test("markup in a sample, a kind or an example's name stays text", async (t) => {
  const { page, shows, kinds, grammar, sample } = await open(t, []);
  const markup = "<script>alert(1)</script><img src=x onerror=alert(2)>";
  await grammar.fill(`rule = [{ kind = "${markup}", regex = '.+', value = "text" }]\nexample = [{ name = "${markup}", input = "" }]`);
  await sample.fill(markup);
  await shows("#count", /^1 token$/);
  await page.locator("#tokens .rows .row").click();
  await shows("#why", `\`${markup}\` (grammar.toml:1) won`);
  assert.deepEqual(await kinds(), [markup]);
  assert.equal(await page.locator("body script, body img").count(), 0);
});

test("a sample of a megabyte is lexed whole, and shown in parts", async (t) => {
  const { page, shows, sample } = await open(t, ["json"]);
  const buffer = Buffer.from(`${'{"é😀": [1, true]},\n'.repeat(50_000)}@`);
  await page.locator("#sample-file").setInputFiles({ name: "large.json", mimeType: "text/plain", buffer });
  await shows("#count", "650,001 tokens, 1 error");
  assert.ok((await sample.inputValue()).length < 50_000);
  await page.locator("#next-error").click();
  await shows("#why", 'error "@" at 50001:1');
  await shows("#sample .error", "@");
  await sample.press("Control+End");
  await sample.press("Backspace");
  await shows("#count", /^650,000 tokens$/);
});

for (const colorScheme of process.env.NOMLEX_SCREENSHOTS ? ["light", "dark"] : []) {
  test(`a picture in ${colorScheme}`, async (t) => {
    const { page, shows, sample } = await open(t, ["calc.toml"], {}, { colorScheme });
    await sample.fill('let letter = "a\\n" # why\nif (letter == 1.5) total = 12 * rate\nelse total = "open');
    await shows("#count", "1 error");
    await clickOn(page, "#sample .paint .keyword", "let");
    await shows("#grammar .chosen", "true");
    await page.screenshot({ path: join(process.env.NOMLEX_SCREENSHOTS, `playground-${colorScheme}.png`) });
  });
}
