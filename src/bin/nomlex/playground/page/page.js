// Joins the page's parts to the server. Text from the user only ever becomes a text node.

import { call, coalesced } from "./calls.js";
import { element, shortcutOf } from "./dom.js";
import { Editor } from "./editor.js";
import { History, newAction } from "./history.js";
import { Table } from "./table.js";

/**
 * @typedef {import("./history.js").Original} Original
 * @typedef {import("./history.js").Step} Step
 * @typedef {import("./table.js").Row} Row
 */

/**
 * @template {HTMLElement} Sort
 * @param {string} id
 * @param {new () => Sort} sort
 */
function part(id, sort = /** @type {new () => Sort} */ (HTMLElement)) {
  const found = document.getElementById(id);
  if (found instanceof sort) return found;
  throw new Error(`the page has no #${id}`);
}

const history = new History();
const grammar = new Editor(part("grammar"), history);
const sample = new Editor(part("sample"), history);
const table = new Table(part("tokens"));
const exampleList = part("examples", HTMLSelectElement);
const file = await call("start", {});

const state = {
  /** The last text of the grammar that built, from which the tokens come. @type {string | null} */
  good: null,
  /** The text that would not be lost with the page. */
  kept: file.grammar,
  /** What the text in the file is a copy of. Saving a copy of anything else asks first. @type {Original | null} */
  savedOriginal: null,
  /** The sample would be there again after a reload. */
  isSampleStored: true,
  /** @type {import("./calls.js").Example[]} */
  examples: [],
  /** The tokens of the shown part of the sample. @type {Row[]} */
  rows: [],
  /** Where tokens with errors start. @type {number[]} */
  errors: [],
  /** The offset in the sample that is explained. @type {number | null} */
  chosen: null,
  /** Of the markers there, which have no text, the one that is explained instead. @type {number | null} */
  chosenMarker: null,
  /** The user has just chosen it, so the grammar is to scroll to its rule. */
  seeksRule: false,
};

/** @param {string} message */
function say(message, hasFailed = false) {
  Object.assign(part("status"), { textContent: message, className: hasFailed ? "failed" : "" });
}

/**
 * A handler that shows why `work` failed.
 * @param {(event?: Event) => unknown} work
 */
const reporting = (work) => async (/** @type {Event | undefined} */ event = undefined) => {
  try {
    await work(event);
  } catch (error) {
    say(error instanceof Error ? error.message : String(error), true);
  }
};

const counted = (/** @type {number} */ count, /** @type {string} */ noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const check = coalesced(async () => {
  const text = grammar.text;
  const { builds, problems, examples, colours } = await call("check", { grammar: text });
  if (text !== grammar.text) return;
  grammar.mark("colours", colours.map(([start, end, style]) => ({ start, end, style })));
  grammar.mark("problems", problems.flatMap(({ level, range }) => (range && level !== "note" ? [{ ...range, style: level }] : [])));
  part("problems").replaceChildren(...problems.map(listed));
  const count = problems.filter(({ level }) => level !== "note").length;
  const verdict = builds ? counted(count, "finding") : counted(count, "mistake") + (state.good ? "; showing the last good tokens" : "");
  Object.assign(part("verdict"), { textContent: verdict, className: builds ? "" : "failed" });
  ["tokens", "why"].forEach((id) => part(id).classList.toggle("stale", !builds));
  if (!builds) return;
  [state.good, state.examples] = [text, examples];
  exampleList.replaceChildren(new Option("Examples…", ""), ...examples.map(({ name }) => new Option(name)));
  exampleList.disabled = examples.length === 0;
  await lex();
});

/** @param {import("./calls.js").Problem} problem */
function listed({ level, message, help, place, range }) {
  const button = element("button", level, element("b", "", place ?? level), message, element("i", "", help ? ` (${help})` : ""));
  button.addEventListener("click", () => range && grammar.select(range));
  return element("li", "", button);
}

const lex = coalesced(async () => {
  const { text, start, end } = sample;
  if (state.good === null) return;
  const { tokens, firstIndex, count, errorCount, errors } = await call("lex", { grammar: state.good, sample: text, from: start, to: end });
  if (text !== sample.text || start !== sample.start) return;
  let { line, column } = sample.origin;
  state.errors = errors;
  state.rows = tokens.map((token, index) => {
    const place = token.start < start ? "earlier" : `${line}:${column}`;
    for (const character of text.slice(Math.max(start, token.start), Math.min(end, token.end))) {
      [line, column] = character === "\n" ? [line + 1, 1] : [line, column + 1];
    }
    return { ...token, index: firstIndex + index, place, text: text.slice(token.start, Math.min(token.end, token.start + 200)) };
  });
  sample.mark("colours", tokens.map(({ start, end, colour, error }) => ({ start, end, style: error ? "error" : colour })));
  part("count").textContent = counted(count, "token") + (errorCount ? `, ${counted(errorCount, "error")}` : "");
  part("next-error").hidden = errorCount === 0;
  fillTable();
  await explain();
});

function fillTable() {
  const showsTrivia = part("trivia", HTMLInputElement).checked;
  table.show(state.rows.filter(({ trivia, error }) => showsTrivia || !trivia || error));
  markChosen();
}

/** @returns {Row | undefined} */
function chosenRow() {
  const offset = state.chosen;
  if (offset === null) return undefined;
  const rows = state.rows.filter(({ start, end }) => start === offset || (start < offset && offset < end));
  const marker = rows.find(({ index, start, end }) => index === state.chosenMarker && start === end);
  return marker ?? rows.find(({ start, end }) => start < end) ?? rows.find(({ error }) => error) ?? rows[0];
}

function markChosen() {
  const row = chosenRow();
  table.mark(row);
  sample.mark("chosen", row ? [{ start: row.start, end: row.end, style: "chosen" }] : []);
}

/** @returns {{ index: number } | { offset: number } | null} */
function chosenPlace() {
  const row = chosenRow();
  if (row && row.start === row.end) return { index: row.index };
  return state.chosen !== null && state.chosen < sample.text.length ? { offset: state.chosen } : null;
}

const explain = coalesced(async () => {
  const { good, chosen, seeksRule } = state;
  const place = chosenPlace();
  const answer = good !== null && place ? await call("explain", { grammar: good, sample: sample.text, ...place }) : null;
  // Each line of the report has its title in the first ten columns.
  const lines = answer?.report.trimEnd().split("\n") ?? [];
  part("why").replaceChildren(...lines.flatMap((line) => [element("dt", "", line.slice(0, 10)), element("dd", "", line.slice(11))]));
  const rule = good === grammar.text ? answer?.rule : null;
  if (rule && seeksRule) grammar.reveal(rule.start);
  grammar.mark("chosen", rule ? [{ ...rule, style: "chosen" }] : []);
  state.seeksRule &&= state.chosen !== chosen;
});

/**
 * @param {number} offset
 * @param {number | null} marker
 */
function choose(offset, marker = null) {
  [state.chosen, state.chosenMarker, state.seeksRule] = [offset, marker, true];
  markChosen();
  reporting(explain)();
}

/** Without a file, a copy of a built-in grammar is no loss either. */
const isKept = () => grammar.text === state.kept || (file.version === null && grammar.text === grammar.original?.text);

/** @param {string} text */
function keep(text) {
  state.kept = text;
  part("unsaved").hidden = isKept() && (file.exists || file.version === null);
}

function download() {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([grammar.text], { type: "application/toml" }));
  link.download = file.name.split(/[/\\]/).at(-1) ?? "";
  link.click();
  URL.revokeObjectURL(link.href);
  if (file.version === null) keep(grammar.text);
}

const save = coalesced(async () => {
  if (file.version === null) return download();
  const { text, original } = grammar;
  const overwrites = file.exists && original && original !== state.savedOriginal && text !== state.kept;
  if (overwrites && !confirm(`Overwrite ${file.name} with this copy of ${original.name}?`)) return;
  file.version = (await call("save", { grammar: text, version: file.version })).version;
  file.exists = true;
  state.savedOriginal = original;
  keep(text);
  say(`Saved ${file.name}`);
});

/**
 * @param {string} text
 * @param {Original | null} original
 * @param {Step | null} step
 */
async function startFrom(text, original, step) {
  grammar.load(text, step, { original });
  const loaded = grammar.text;
  await check();
  const first = state.examples[0];
  const isSampleSpare = sample.text === "" || sample.text === loadedExample;
  if (first && isSampleSpare && grammar.text === loaded) loadExample(first.input, step);
}

/** The sample, as long as it is an example that the user has not changed. */
let loadedExample = "";

/**
 * @param {string} input
 * @param {Step | null} step
 */
function loadExample(input, step) {
  sample.load(input, step);
  loadedExample = sample.text;
}

/** Asks first, unless the sample can be had again from the list of examples. */
const mayReplaceSample = () =>
  ["", loadedExample, ...state.examples.map(({ input }) => input)].includes(sample.text) ||
  confirm("Replace your sample? Ctrl+Z brings it back.");

const SAMPLE_KEY = `sample of ${file.name}`;

function storeSample() {
  try {
    sessionStorage.setItem(SAMPLE_KEY, sample.text);
    state.isSampleStored = true;
  } catch {
    state.isSampleStored = false;
  }
}

function storedSample() {
  try {
    return sessionStorage.getItem(SAMPLE_KEY) ?? "";
  } catch {
    return "";
  }
}

/**
 * @param {string} id
 * @param {string} type
 * @param {(event?: Event) => unknown} work
 */
const on = (id, type, work) => part(id).addEventListener(type, reporting(work));

grammar.onEdit = reporting(() => {
  say("");
  keep(state.kept);
  return check();
});
sample.onEdit = reporting(() => {
  say("");
  state.chosen = null;
  // So that the same example can be chosen again.
  if (state.examples[exampleList.selectedIndex - 1]?.input !== sample.text) exampleList.selectedIndex = 0;
  storeSample();
  return lex();
});
sample.onTurn = reporting(lex);
sample.onCaret = (/** @type {number} */ offset) => {
  const isAfterAll = offset > 0 && offset === sample.text.length && !state.rows.some(({ start }) => start === offset);
  choose(isAfterAll ? offset - 1 : offset);
};
table.onChoose = (/** @type {Row} */ row) => {
  sample.reveal(Math.max(row.start, sample.start));
  choose(row.start, row.index);
};

on("save", "click", save);
on("download", "click", download);
on("trivia", "change", fillTable);
on("clear", "click", () => mayReplaceSample() && sample.load("", newAction()));
on("open", "click", () => part("sample-file").click());
on("sample-file", "change", async () => {
  const input = part("sample-file", HTMLInputElement);
  const text = await input.files?.[0]?.text();
  if (text !== undefined && mayReplaceSample()) sample.load(text, newAction());
  input.value = "";
});
on("examples", "change", () => {
  const example = state.examples[exampleList.selectedIndex - 1];
  if (example && mayReplaceSample()) loadExample(example.input, newAction());
  else exampleList.selectedIndex = 0;
});
on("next-error", "click", async () => {
  const offset = state.errors.find((offset) => offset > (state.chosen ?? -1)) ?? state.errors[0] ?? 0;
  const shownStart = sample.start;
  sample.reveal(offset);
  // The rows are those of the shown part.
  if (sample.start !== shownStart) await lex();
  choose(offset, state.rows.find(({ start, error }) => start === offset && error)?.index);
});
on("add-example", "submit", async (event) => {
  event?.preventDefault();
  const name = part("example-name", HTMLInputElement);
  const added = await call("add-example", { grammar: grammar.text, sample: sample.text, name: name.value });
  const caret = Math.max(0, added.grammar.lastIndexOf(`name = ${JSON.stringify(name.value)}`));
  grammar.load(added.grammar, newAction(), { caret });
  say(`Added the example ${name.value}. Once it is saved, \`nomlex test --update\` writes its snapshot.`);
  name.value = "";
});
on("start-from", "change", async () => {
  const list = part("start-from", HTMLSelectElement);
  const [name, isOwn] = [list.value, file.exists || !isKept()];
  list.value = "";
  if (isOwn && !confirm(`Replace your grammar with ${name}? Ctrl+Z brings yours back.`)) return;
  const { grammar: text } = await call("source", { name });
  await startFrom(text, { name, text }, newAction());
});

/**
 * @param {Event} event
 * @param {boolean} goesBack
 */
function travel(event, goesBack) {
  const name = part("example-name", HTMLInputElement);
  if (event.target === name && name.value !== "") return;
  event.preventDefault();
  history.travel(goesBack, [grammar, sample].find((editor) => editor.hasFocus));
}

addEventListener("keydown", (event) => {
  const key = shortcutOf(event);
  if (key === "z" || key === "y") travel(event, key === "z" && !event.shiftKey);
  if (key !== "s") return;
  event.preventDefault();
  reporting(save)();
});
// This is how the browser's menu asks.
addEventListener("beforeinput", (event) => event.inputType.startsWith("history") && travel(event, event.inputType === "historyUndo"));
addEventListener("beforeunload", (event) => (!isKept() || !state.isSampleStored) && event.preventDefault());

document.title = `${file.name} · nomlex playground`;
part("name").textContent = file.name;
part("save").hidden = file.version === null;
part("start-from").append(...file.builtIn.map((name) => new Option(name)));
sample.load(storedSample(), null);
await reporting(() => startFrom(file.grammar, file.version === null ? { name: file.name, text: file.grammar } : null, null))();
