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

test("Ctrl+Z undoes the last action, wherever the focus is", async (t) => {
  const own = `${CALC}# mine\nexample = [{ name = "one", input = "one" }]`;
  const { page, answers, folder, shows, grammar, sample } = await open(t, ["calc.toml"], { "calc.toml": CALC });
  const texts = async () => [await grammar.inputValue(), await sample.inputValue()];
  await grammar.fill(own);
  await sample.fill("if mine");
  await shows("#examples", "one");
  const actions = [
    () => page.locator("#clear").click(),
    () => page.locator("#examples").selectOption("one"),
    () => page.locator("#start-from").selectOption("json").then(() => shows("#examples", "numbers")),
  ];
  for (const act of actions) {
    for (const focus of ["#grammar textarea", "#sample textarea", "#examples", "#tokens", "#example-name"]) {
      answers.push(true);
      await act();
      const changed = await texts();
      assert.notDeepEqual(changed, [own, "if mine"]);
      for (const [key, expected] of [["z", [own, "if mine"]], ["y", changed], ["z", [own, "if mine"]]]) {
        await page.locator(focus).press(`Control+${key}`);
        assert.deepEqual(await texts(), expected, `${key} in ${focus}`);
      }
      await shows("#examples", "one");
    }
  }
  // No question is expected here.
  await page.keyboard.press("Control+s");
  await shows("#status", "Saved");
  assert.equal(readFileSync(join(folder, "calc.toml"), "utf8"), own);
  await page.reload();
  await shows("#count", "3 tokens");
  assert.deepEqual(await texts(), [own, "if mine"]);
});

test("undoing a new start brings back its example too, and redoing it the question", async (t) => {
  const { page, answers, folder, shows, grammar, sample } = await open(t, ["calc.toml"], { "calc.toml": CALC });
  answers.push(true, false);
  await page.locator("#start-from").selectOption("python");
  await shows("#sample .keyword", "if");
  await page.keyboard.press("Control+z");
  assert.deepEqual([await grammar.inputValue(), await sample.inputValue()], [CALC, ""]);
  await page.keyboard.press("Control+y");
  await page.locator("#save").click();
  assert.equal(readFileSync(join(folder, "calc.toml"), "utf8"), CALC);
});

test("colours stay under their text in any script", async (t) => {
  const { page, shows, sample } = await open(t, ["python"]);
  for (const words of ["Những chú thích tiếng Việt rất dài ", "هذا تعليق طويل باللغة العربية ", "注释 ที่ยาว 😀 टिप्पणी "]) {
    const lines = Array.from({ length: 200 }, (_, line) => `if x: pass # ${words.repeat(4).slice(0, 20 + (line % 90)).toWellFormed()}`);
    await sample.fill(`${lines.join("\n")}\n${words.length}`);
    await shows("#sample .number", String(words.length));
    const [typed, painted] = await page.locator("#sample .sheet").evaluate(({ children: [paint, area] }) => {
      area.style.height = "0";
      const heights = [area.scrollHeight, paint.offsetHeight];
      area.style.height = "";
      return heights;
    });
    assert.equal(painted, typed, words);
  }
});

test("a long sample is selected, copied, cut and replaced as a whole", async (t) => {
  const { page, shows, sample } = await open(t, ["json"], {}, { permissions: ["clipboard-read", "clipboard-write"] });
  const text = Array.from({ length: 20_000 }, (_, number) => `${number}\n`).join("");
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  const press = async (...keys) => { for (const key of keys) await sample.press(key); };
  await page.locator("#sample-file").setInputFiles({ name: "long.json", mimeType: "text/plain", buffer: Buffer.from(text) });
  await shows("#count", "40,000 tokens");
  await page.locator("#sample button", { hasText: "Later" }).click();
  await press("Control+a", "Control+c");
  assert.equal(await clipboard(), text);
  for (const [key, count] of [["7", /^1 token$/], ["Backspace", /^0 tokens$/], ["Control+x", /^0 tokens$/]]) {
    await press("Control+a", key);
    await shows("#count", count);
    await press("Control+z");
    await shows("#count", "40,000 tokens");
  }
  await press("Control+a", "Control+v", "Control+v");
  await shows("#count", "80,000 tokens");

  const shown = (await sample.inputValue()).split("\n").length - 1;
  await press("Control+Home", "Control+Shift+End", "Backspace");
  await shows("#count", `${(80_000 - 2 * shown).toLocaleString("en")} tokens`);
});

test("the caret stands in view after what was pasted", async (t) => {
  const { page, shows, sample } = await open(t, ["json"], {}, { permissions: ["clipboard-read", "clipboard-write"] });
  for (const pasted of ["1, 2\n".repeat(4000), "1, 2\r\n".repeat(20_000), "1, ".repeat(20_000)]) {
    await sample.fill("[]");
    await sample.press("ArrowLeft");
    await page.evaluate((text) => navigator.clipboard.writeText(text), pasted);
    await sample.press("Control+v");
    const toEnd = await page.locator("#sample .scroller").evaluate((view) => view.scrollHeight - view.clientHeight - view.scrollTop);
    assert.ok(toEnd < 30, `${toEnd} pixels from the end`);
    await page.keyboard.type("true");
    assert.match(await sample.inputValue(), /\strue]$/);
    await shows("#sample .paint span", "true");
  }
});

test("a click explains a marker itself, and nothing in an empty sample", async (t) => {
  const { page, shows, sample } = await open(t, ["python"]);
  await sample.fill("if a:\n  b\nc");
  await shows("#tokens", "dedent");
  for (const [kind, place] of [["indent", "2:3"], ["dedent", "3:1"]]) {
    await page.locator("#tokens .row", { hasText: kind }).click();
    await shows("#why", `${kind} "" at ${place}`);
    await shows("#why", "this is a marker");
    await shows("#tokens [aria-selected=true]", kind);
  }
  await page.keyboard.press("ArrowDown");
  await shows("#why", 'name "c" at 3:1');

  await sample.fill("");
  await shows("#count", /^0 tokens$/);
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  await sample.click();
  await sample.press("ArrowLeft");
  assert.deepEqual([asked, await page.locator("#status, #why").allTextContents()], [[], ["", ""]]);
});

test("no example is added whose snapshot another one has", async (t) => {
  const { page, shows, grammar, sample } = await open(t, ["calc.toml"], { "calc.toml": CALC });
  await sample.fill("if");
  const long = "x".repeat(48);
  for (const [name, isAdded] of [["front page", true], ["front-page", false], [`${long}1`, true], [`${long}2`, false]]) {
    await page.locator("#example-name").fill(name);
    await page.keyboard.press("Enter");
    await shows("#status", isAdded ? `Added the example ${name}` : `\`${name}\` would have the same snapshot`);
    assert.equal((await grammar.inputValue()).includes(name), isAdded);
  }
  await grammar.fill(`${await grammar.inputValue()}\n[[example]]\nname = "Front/Page"\ninput = ""\n`);
  await shows("#grammar .finding", "Front/Page");
});

test("the shortcuts work with Caps Lock and in other scripts", async (t) => {
  const { page, folder, shows, grammar } = await open(t, ["calc.toml"], { "calc.toml": CALC });
  const press = (key, code) => grammar.dispatchEvent("keydown", { key, code, ctrlKey: true });
  // The last is Dvorak.
  for (const [save, undo, codes] of [["S", "Z", ["KeyS", "KeyZ"]], ["ы", "я", ["KeyS", "KeyZ"]], ["s", "z", ["Semicolon", "Slash"]]]) {
    await grammar.fill(`${CALC}# ${save}`);
    await press(save, codes[0]);
    await shows("#status", "Saved");
    assert.equal(readFileSync(join(folder, "calc.toml"), "utf8"), `${CALC}# ${save}`);
    await press(undo, codes[1]);
    assert.equal(await grammar.inputValue(), CALC);
  }
  await press("o", "KeyS");
  assert.ok(await page.locator("#unsaved").isVisible());
});

for (const width of [360, 820]) {
  test(`no message is cut off in a window of ${width} pixels`, async (t) => {
    const error = "this number has a very long message, which says where and why it is wrong";
    const files = { "calc.toml": CALC.replace(/]\n$/, `{ kind = "number", number = true, error = "${error}" }]`) };
    const { page, shows, grammar, sample } = await open(t, ["calc.toml"], files, { viewport: { width, height: 700 } });
    await sample.fill("1 ".repeat(100));
    await shows("#count", "100 errors");
    await page.locator("#tokens").press("End");
    await shows("#why", "at 1:199");
    const [row, table] = [await page.locator("#tokens [aria-selected=true]").boundingBox(), await page.locator("#tokens").boundingBox()];
    assert.ok(row.y >= table.y && row.y + row.height <= table.y + table.height + 1);

    await grammar.fill(`${"long".repeat(30)} = 1`);
    await shows("#verdict", "last good tokens");
    await page.locator("#example-name").fill("first");
    await page.keyboard.press("Enter");
    await shows("#status", "has a mistake");
    const isCut = (part) => part.scrollWidth > part.clientWidth + 1 || part.scrollHeight > part.clientHeight + 1;
    for (const part of await page.locator("header, #status, .bar, #problems button, #tokens .wrong, #why dd").all()) {
      assert.ok(!(await part.evaluate(isCut)), await part.textContent());
    }
    const status = await page.locator("#status").boundingBox();
    assert.ok(status.y >= 0 && status.x + status.width <= width);
  });
}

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
