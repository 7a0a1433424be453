// A textarea with colours. A browser takes long over a textarea of a megabyte, so a long text is shown in parts.

import { History } from "./history.js";

/**
 * @typedef {import("./calls.js").Stretch} Stretch
 * @typedef {Stretch & { style: string }} Span
 * @typedef {[text: string, style: string][]} Line
 */

/** UTF-16 units of a part. Typing may make it twice as long. */
const PART = 20_000;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  children.forEach((child) => made.append(child));
  return made;
}

export class Editor {
  text = "";
  /** The part that is shown. */
  start = 0;
  end = 0;
  onEdit = () => {};
  onTurn = () => {};
  /** @type {(offset: number) => void} */
  onCaret = () => {};

  /** Spans by their purpose. Those of one layer may overlap those of another. @type {Map<string, Span[]>} */
  #layers = new Map();
  /** Each painted line as JSON, so that only those that change are painted again. @type {string[]} */
  #painted = [];
  #history = new History();
  #isLoaded = false;
  #area = element("textarea", "");
  #paint = element("div", "paint");
  #scroller = element("div", "scroller", element("div", "sheet", this.#paint, this.#area));
  #earlier = element("button", "", "Earlier");
  #later = element("button", "", "Later");
  #share = element("span", "");
  #pager = element("div", "bar pager", this.#share, this.#earlier, this.#later);

  /** @param {HTMLElement} root */
  constructor(root) {
    root.append(this.#scroller, this.#pager);
    this.#paint.ariaHidden = "true";
    Object.assign(this.#area, { spellcheck: false, autocapitalize: "off", ariaLabel: root.dataset["label"] });
    this.#area.addEventListener("input", (event) => this.#takeInput(event instanceof InputEvent ? event.inputType : ""));
    this.#area.addEventListener("beforeinput", (event) => {
      if (event.inputType.startsWith("history")) this.#travel(event, event.inputType === "historyUndo");
    });
    this.#area.addEventListener("keydown", (event) => {
      const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
      if (key === "z" || key === "y") this.#travel(event, key === "z" && !event.shiftKey);
    });
    this.#area.addEventListener("scroll", () => this.#area.scrollTo(0, 0));
    this.#area.addEventListener("click", () => this.onCaret(this.caret));
    this.#area.addEventListener("keyup", ({ key }) => /^(Arrow|Page|Home|End)/.test(key) && this.onCaret(this.caret));
    this.#area.addEventListener("paste", (event) => {
      const pasted = event.clipboardData?.getData("text/plain") ?? "";
      if (pasted.length < PART) return;
      event.preventDefault();
      this.load(this.text.slice(0, this.caret) + pasted + this.text.slice(this.start + this.#area.selectionEnd), this.caret);
    });
    this.#earlier.addEventListener("click", () => this.#turn(this.#boundary(this.start - PART), this.start));
    this.#later.addEventListener("click", () => this.#turn(this.end, this.#boundary(this.end + PART)));
  }

  get caret() {
    return this.start + this.#area.selectionStart;
  }

  /** The line and the column at which the shown part starts. */
  origin = { line: 1, column: 1 };

  /**
   * Replaces the text as one step that can be undone, and shows the part around `offset`.
   * @param {string} text
   */
  load(text, offset = 0) {
    if (this.#isLoaded && text !== this.text) this.#history.note({ text: this.text, caret: this.caret });
    this.#isLoaded = true;
    this.#show(text, offset);
  }

  /**
   * @param {Event} event
   * @param {boolean} goesBack
   */
  #travel(event, goesBack) {
    event.preventDefault();
    const version = this.#history.step({ text: this.text, caret: this.caret }, goesBack);
    if (!version) return;
    this.#show(version.text, version.caret);
    this.select({ start: version.caret, end: version.caret });
  }

  /**
   * @param {string} text
   * @param {number} offset
   */
  #show(text, offset) {
    // A textarea knows only LF.
    this.text = text.replace(/\r\n?/g, "\n");
    this.#layers.clear();
    this.#turnTo(offset);
    this.reveal(offset);
    this.onEdit();
  }

  /**
   * @param {string} layer
   * @param {Span[]} spans
   */
  mark(layer, spans) {
    this.#layers.set(layer, spans);
    this.#repaint();
  }

  /**
   * Scrolls to `offset`.
   * @param {number} offset
   */
  reveal(offset) {
    if (offset < this.start || offset > this.end || (offset === this.end && offset < this.text.length)) this.#turnTo(offset);
    const line = this.#paint.children[this.text.slice(this.start, offset).split("\n").length - 1];
    if (!(line instanceof HTMLElement)) return;
    const { scrollTop, clientHeight } = this.#scroller;
    const isInView = line.offsetTop + line.offsetHeight > scrollTop + 16 && line.offsetTop + 20 < scrollTop + clientHeight;
    if (!isInView) this.#scroller.scrollTop = line.offsetTop - clientHeight / 3;
  }

  /** @param {Stretch} stretch */
  select({ start, end }) {
    this.reveal(start);
    this.#area.setSelectionRange(start - this.start, end - this.start);
    this.#area.focus({ preventScroll: true });
  }

  /** @param {string} sort */
  #takeInput(sort) {
    const [before, now] = [this.text.slice(this.start, this.end), this.#area.value];
    let same = 0;
    while (same < before.length && before[same] === now[same]) same++;
    this.#history.note({ text: this.text, caret: this.start + same }, sort);
    this.#isLoaded = true;
    // Until the server has answered, the old colours move with the text.
    const [at, growth] = [this.start + same, now.length - before.length];
    const moved = (/** @type {number} */ offset) => (offset < at ? offset : Math.max(at, offset + growth));
    for (const span of [...this.#layers.values()].flat()) [span.start, span.end] = [moved(span.start), moved(span.end)];
    this.text = this.text.slice(0, this.start) + now + this.text.slice(this.end);
    this.end += growth;
    if (now.length > 2 * PART || (now === "" && this.text !== "")) {
      const caret = this.caret;
      this.#turnTo(caret);
      this.select({ start: caret, end: caret });
    }
    this.#repaint();
    this.onEdit();
  }

  /**
   * A place near `offset` to cut the text: the start of a line if there is one, and never inside a character.
   * @param {number} offset
   */
  #boundary(offset) {
    if (offset <= 0 || offset >= this.text.length) return offset <= 0 ? 0 : this.text.length;
    const lineBreak = this.text.slice(offset, offset + PART / 10).indexOf("\n");
    return lineBreak >= 0 ? offset + lineBreak + 1 : offset + Number(/[\uDC00-\uDFFF]/.test(this.text.charAt(offset)));
  }

  /** @param {number} offset */
  #turnTo(offset) {
    const start = this.text.length <= 1.5 * PART ? 0 : this.#boundary(offset - PART / 2);
    this.#turn(start, this.text.length - start <= 1.5 * PART ? this.text.length : this.#boundary(start + PART));
  }

  /**
   * @param {number} start
   * @param {number} end
   */
  #turn(start, end) {
    [this.start, this.end] = [start, end];
    const lines = this.text.slice(0, start).split("\n");
    this.origin = { line: lines.length, column: [...(lines.at(-1) ?? "")].length + 1 };
    this.#paint.style.counterReset = `line ${lines.length - 1}`;
    this.#area.value = this.text.slice(start, end);
    this.#area.setSelectionRange(0, 0);
    this.#scroller.scrollTop = 0;
    this.#repaint();
    this.onTurn();
  }

  #repaint() {
    const [lines, old] = [this.#lines(), this.#painted];
    const now = lines.map((line) => JSON.stringify(line));
    const most = Math.min(old.length, now.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === now[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
    const next = this.#paint.children[old.length - tail] ?? null;
    [...this.#paint.children].slice(head, old.length - tail).forEach((line) => line.remove());
    for (const line of lines.slice(head, now.length - tail)) {
      const painted = element("div", "line");
      for (const [text, style] of line) painted.append(style ? element("span", style, text) : text);
      this.#paint.insertBefore(painted, next);
    }
    this.#painted = now;

    const percent = (/** @type {number} */ offset) => `${Math.round((100 * offset) / this.text.length)}%`;
    this.#pager.hidden = this.end - this.start === this.text.length;
    this.#share.textContent = `Showing ${percent(this.start)} to ${percent(this.end)} of a long text`;
    [this.#earlier.disabled, this.#later.disabled] = [this.start === 0, this.end === this.text.length];
  }

  /** @returns {Line[]} */
  #lines() {
    const shown = this.text.slice(this.start, this.end);
    /** @type {string[]} */
    const styles = new Array(shown.length + 1).fill("");
    /** Errors that have no text. @type {Set<number>} */
    const points = new Set();
    for (const { start, end, style } of [...this.#layers.values()].flat()) {
      if (start === end && /error|mistake/.test(style)) points.add(start - this.start);
      for (let at = Math.max(start, this.start); at < Math.min(end, this.end); at++) styles[at - this.start] += ` ${style}`;
    }
    /** @type {Line[]} */
    const lines = [[]];
    for (let [from, at] = [0, 0]; at <= shown.length; at++) {
      const [line, isBreak] = [lines.at(-1) ?? [], shown[at] === "\n"];
      if (!isBreak && at < shown.length && styles[at] === styles[from] && !points.has(at)) continue;
      if (at > from) line.push([shown.slice(from, at), styles[from] ?? ""]);
      if (points.has(at)) line.push(["", "error"]);
      if (isBreak) lines.push([]);
      from = at + Number(isBreak);
    }
    return lines;
  }
}
