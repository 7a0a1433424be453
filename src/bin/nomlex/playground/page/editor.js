// A textarea with colours. A browser takes long over a textarea of a megabyte, so a long text is shown in parts.

import { element, shortcutOf } from "./dom.js";
import { Paint } from "./paint.js";

/**
 * @typedef {import("./calls.js").Stretch} Stretch
 * @typedef {import("./history.js").History} History
 * @typedef {import("./history.js").Original} Original
 * @typedef {import("./history.js").Step} Step
 * @typedef {import("./history.js").Version} Version
 * @typedef {import("./paint.js").Span} Span
 */

/** UTF-16 units of a part. Typing may make it twice as long. */
const PART = 20_000;

/** Pixels, as in page.css. */
const LINE_HEIGHT = 20;

/** A textarea knows only LF. */
const withLineFeeds = (/** @type {string} */ text) => text.replace(/\r\n?/g, "\n");

export class Editor {
  text = "";
  /** @type {Original | null} */
  original = null;
  /** The part that is shown. */
  start = 0;
  end = 0;
  /** The line and the column at which the shown part starts. */
  origin = { line: 1, column: 1 };
  onEdit = () => {};
  onTurn = () => {};
  /** @type {(offset: number) => void} */
  onCaret = () => {};

  /** Spans by their purpose. Those of one layer may overlap those of another. @type {Map<string, Span[]>} */
  #layers = new Map();
  #history;
  /** The input that is under way takes the place of the whole text, and not just of the shown part. */
  #replacesAll = false;
  /** All of the shown part has been selected with the mouse or the arrow keys, and so just that is meant. */
  #isSelectedByHand = false;
  #area = element("textarea", "");
  #paint = new Paint();
  #scroller = element("div", "scroller", element("div", "sheet", this.#paint.root, this.#area));
  #earlier = element("button", "", "Earlier");
  #later = element("button", "", "Later");
  #share = element("span", "");
  #pager = element("div", "bar pager", this.#share, this.#earlier, this.#later);

  /**
   * @param {HTMLElement} root
   * @param {History} history
   */
  constructor(root, history) {
    this.#history = history;
    root.append(this.#scroller, this.#pager);
    this.#paint.root.ariaHidden = "true";
    Object.assign(this.#area, { spellcheck: false, autocapitalize: "off", ariaLabel: root.dataset["label"] });
    this.#area.addEventListener("beforeinput", ({ inputType }) => {
      // A drag carries only what is shown.
      this.#replacesAll = this.#selectsAll && !/ByDrag|FromDrop/.test(inputType);
    });
    this.#area.addEventListener("input", (event) => this.#takeInput(event instanceof InputEvent ? event.inputType : ""));
    this.#area.addEventListener("scroll", () => this.#area.scrollTo(0, 0));
    this.#area.addEventListener("click", () => this.onCaret(this.caret));
    this.#area.addEventListener("keyup", ({ key }) => {
      if (!/^(Arrow|Page|Home|End)/.test(key)) return;
      this.#isSelectedByHand = this.#selectsPart;
      this.onCaret(this.caret);
    });
    this.#area.addEventListener("keydown", (event) => {
      if (shortcutOf(event) === "a") this.#isSelectedByHand = false;
    });
    this.#area.addEventListener("mousedown", ({ button }) => {
      // A drag may end outside the textarea.
      if (button === 0) addEventListener("mouseup", () => (this.#isSelectedByHand = this.#selectsPart), { once: true });
    });
    this.#area.addEventListener("copy", (event) => this.#copyAll(event));
    this.#area.addEventListener("cut", (event) => this.#copyAll(event) && this.#replaceSelection(""));
    this.#area.addEventListener("paste", (event) => {
      const pasted = event.clipboardData?.getData("text/plain") ?? "";
      if (pasted.length < PART) return;
      event.preventDefault();
      this.#replaceSelection(withLineFeeds(pasted));
    });
    this.#earlier.addEventListener("click", () => this.#turn(this.#boundary(this.start - PART), this.start));
    this.#later.addEventListener("click", () => this.#turn(this.end, this.#boundary(this.end + PART)));
  }

  get caret() {
    return this.start + this.#area.selectionStart;
  }

  get hasFocus() {
    return document.activeElement === this.#area;
  }

  /** "Select all" means the whole text, though the textarea has only a part. */
  get #selectsAll() {
    return this.#selectsPart && !this.#isSelectedByHand;
  }

  get #selectsPart() {
    const { selectionStart, selectionEnd, value } = this.#area;
    return selectionStart === 0 && selectionEnd === value.length && value !== "";
  }

  /**
   * Replaces the text, and shows the part around `caret`. Without a `step` it cannot be undone.
   * @param {string} text
   * @param {Step | null} step
   */
  load(text, step, { caret = 0, original = this.original } = {}) {
    const loaded = withLineFeeds(text);
    if (step && loaded !== this.text) this.#history.note(this, this.version(), step);
    this.restore({ text: loaded, caret, original });
  }

  /** @returns {Version} */
  version() {
    return { text: this.text, caret: this.caret, original: this.original };
  }

  /** @param {Version} version */
  restore({ text, caret, original }) {
    this.text = text;
    this.original = original;
    this.#layers.clear();
    this.#putCaret(caret);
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
    const top = this.#paint.topOf(this.text.slice(this.start, this.end), offset - this.start);
    const { scrollTop, clientHeight } = this.#scroller;
    const isInView = top >= scrollTop && top + LINE_HEIGHT <= scrollTop + clientHeight;
    if (!isInView) this.#scroller.scrollTop = top - clientHeight / 3;
  }

  /** @param {Stretch} stretch */
  select({ start, end }) {
    this.reveal(start);
    this.#area.setSelectionRange(start - this.start, end - this.start);
    this.#area.focus({ preventScroll: true });
  }

  /**
   * Returns whether the whole text was selected.
   * @param {ClipboardEvent} event
   */
  #copyAll(event) {
    if (!this.#selectsAll || !event.clipboardData) return false;
    event.preventDefault();
    event.clipboardData.setData("text/plain", this.text);
    return true;
  }

  /** @param {string} inserted */
  #replaceSelection(inserted) {
    const before = this.#selectsAll ? "" : this.text.slice(0, this.caret);
    const after = this.#selectsAll ? "" : this.text.slice(this.start + this.#area.selectionEnd);
    this.load(before + inserted + after, { isAction: false }, { caret: before.length + inserted.length });
  }

  /** @param {string} sort */
  #takeInput(sort) {
    const dropsOtherParts = this.#replacesAll && this.end - this.start < this.text.length;
    this.#replacesAll = false;
    if (dropsOtherParts) {
      this.load(this.#area.value, { isAction: false }, { caret: this.#area.selectionStart });
      return;
    }
    const [before, now] = [this.text.slice(this.start, this.end), this.#area.value];
    let same = 0;
    while (same < before.length && before[same] === now[same]) same++;
    this.#history.noteInput(this, { ...this.version(), caret: this.start + same }, sort);
    // Until the server has answered, the old colours move with the text.
    const [at, growth] = [this.start + same, now.length - before.length];
    const moved = (/** @type {number} */ offset) => (offset < at ? offset : Math.max(at, offset + growth));
    for (const span of [...this.#layers.values()].flat()) [span.start, span.end] = [moved(span.start), moved(span.end)];
    this.text = this.text.slice(0, this.start) + now + this.text.slice(this.end);
    this.end += growth;
    if (now.length > 2 * PART || (now === "" && this.text !== "")) this.#putCaret(this.caret);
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

  /** @param {number} caret */
  #putCaret(caret) {
    this.#turnTo(caret);
    this.reveal(caret);
    this.#area.setSelectionRange(caret - this.start, caret - this.start);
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
    this.#paint.root.style.counterReset = `line ${lines.length - 1}`;
    this.#area.value = this.text.slice(start, end);
    this.#area.setSelectionRange(0, 0);
    this.#isSelectedByHand = false;
    this.#scroller.scrollTop = 0;
    this.#repaint();
    this.onTurn();
  }

  #repaint() {
    this.#paint.draw(this.text.slice(this.start, this.end), this.start, [...this.#layers.values()].flat());
    const percent = (/** @type {number} */ offset) => `${Math.round((100 * offset) / this.text.length)}%`;
    this.#pager.hidden = this.end - this.start === this.text.length;
    this.#share.textContent = `Showing ${percent(this.start)} to ${percent(this.end)} of a long text`;
    [this.#earlier.disabled, this.#later.disabled] = [this.start === 0, this.end === this.text.length];
  }
}
