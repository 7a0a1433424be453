// The table of tokens. Only the rows in view are in the document.

import { element } from "./dom.js";

/** @typedef {import("./calls.js").Token & { index: number, place: string, text: string }} Row */

/** Pixels, as in page.css. A row with a long error is higher, and pushes down the others that are in view. */
const ROW_HEIGHT = 22;

export class Table {
  /** @type {(row: Row) => void} */
  onChoose = () => {};
  /** @type {Row[]} */
  #rows = [];
  #chosen = -1;
  #root;
  #body;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
    this.#body = /** @type {HTMLElement} */ (root.querySelector(".rows"));
    root.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(root);
    this.#body.addEventListener("click", ({ target }) => {
      const row = target instanceof Element ? target.closest(".row") : null;
      if (row) this.#choose(Number(row.ariaRowIndex) - 2);
    });
    root.addEventListener("keydown", (event) => {
      const page = Math.floor(root.clientHeight / ROW_HEIGHT) - 1;
      /** @type {Record<string, number | undefined>} */
      const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity };
      const step = steps[event.key];
      if (step === undefined) return;
      event.preventDefault();
      this.#choose(Math.max(0, Math.min(this.#rows.length - 1, this.#chosen + step)));
    });
  }

  /** @param {Row[]} rows */
  show(rows) {
    [this.#rows, this.#chosen] = [rows, -1];
    this.#root.ariaRowCount = String(rows.length + 1);
    this.#body.style.minHeight = `${rows.length * ROW_HEIGHT}px`;
    this.#draw();
  }

  /**
   * Marks the row of a token, if it has one, and scrolls to it.
   * @param {Row | undefined} row
   */
  mark(row) {
    this.#chosen = row ? this.#rows.indexOf(row) : -1;
    const [top, { scrollTop, clientHeight }] = [this.#chosen * ROW_HEIGHT, this.#root];
    if (this.#chosen >= 0) this.#root.scrollTop = Math.min(top, Math.max(scrollTop, top + 2 * ROW_HEIGHT - clientHeight));
    this.#draw();
    if (this.#overhang() <= 0) return;
    this.#root.scrollTop = top;
    this.#draw();
    this.#root.scrollTop += Math.max(0, this.#overhang());
  }

  /** The pixels by which the chosen row ends below the view. */
  #overhang() {
    const row = this.#body.querySelector('[aria-selected="true"]');
    return row ? Math.floor(row.getBoundingClientRect().bottom - this.#root.getBoundingClientRect().bottom) : 0;
  }

  /** @param {number} index */
  #choose(index) {
    const row = this.#rows[index];
    if (row) this.onChoose(row);
  }

  #draw() {
    const count = Math.ceil(this.#root.clientHeight / ROW_HEIGHT) + 1;
    const first = Math.max(0, Math.min(Math.floor(this.#root.scrollTop / ROW_HEIGHT), this.#rows.length - count));
    const inView = this.#rows.slice(first, first + count);
    this.#body.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.#body.replaceChildren(...inView.map((row, index) => this.#drawn(row, first + index)));
    this.#root.setAttribute("aria-activedescendant", this.#chosen < 0 ? "" : `token-${this.#chosen}`);
  }

  /**
   * @param {Row} row
   * @param {number} index
   */
  #drawn({ place, kind, text, colour, value, error }, index) {
    const cells = [
      element("span", "faint", place),
      element("span", "", kind),
      element("span", colour, text.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1))),
      element("span", error ? "wrong" : "faint", error ?? value ?? ""),
    ];
    cells.forEach((cell) => Object.assign(cell, { role: "gridcell", title: cell.textContent }));
    const row = element("div", "row", ...cells);
    Object.assign(row, { role: "row", id: `token-${index}`, ariaRowIndex: index + 2, ariaSelected: index === this.#chosen });
    return row;
  }
}
