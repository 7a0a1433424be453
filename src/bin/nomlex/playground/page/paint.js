// The coloured text that lies under an editor's textarea.

import { element } from "./dom.js";

/**
 * @typedef {import("./calls.js").Stretch & { style: string }} Span
 * @typedef {[text: string, style: string][]} Line
 */

export class Paint {
  root = element("div", "paint");
  /** Each painted line as JSON, so that only those that change are painted again. @type {string[]} */
  #painted = [];

  /**
   * @param {string} shown
   * @param {number} start Where `shown` starts in the text that the spans count in.
   * @param {Span[]} spans
   */
  draw(shown, start, spans) {
    const [lines, old] = [linesOf(shown, start, spans), this.#painted];
    const now = lines.map((line) => JSON.stringify(line));
    const most = Math.min(old.length, now.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === now[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
    const next = this.root.children[old.length - tail] ?? null;
    [...this.root.children].slice(head, old.length - tail).forEach((line) => line.remove());
    for (const line of lines.slice(head, now.length - tail)) {
      const painted = element("div", "line");
      for (const [text, style] of line) painted.append(style ? element("span", style, text) : text);
      this.root.insertBefore(painted, next);
    }
    this.#painted = now;
  }

  /**
   * The pixels from the top to the row that has `offset` of `shown`. A long line has many rows.
   * @param {string} shown
   * @param {number} offset
   * @returns {number}
   */
  topOf(shown, offset) {
    const before = shown.slice(0, offset).split("\n");
    const line = this.root.children[before.length - 1] ?? this.root;
    let box = line.getBoundingClientRect();
    let column = before.at(-1)?.length ?? 0;
    const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    for (let text = texts.nextNode(); text instanceof Text; text = texts.nextNode()) {
      if (column <= text.length) {
        const range = new Range();
        range.setStart(text, column);
        box = range.getClientRects()[0] ?? box;
        break;
      }
      column -= text.length;
    }
    return box.top - this.root.getBoundingClientRect().top;
  }
}

/**
 * @param {string} shown
 * @param {number} first
 * @param {Span[]} spans
 * @returns {Line[]}
 */
function linesOf(shown, first, spans) {
  /** @type {string[]} */
  const styles = new Array(shown.length + 1).fill("");
  /** Errors that have no text. @type {Set<number>} */
  const points = new Set();
  for (const { start, end, style } of spans) {
    if (start === end && /error|mistake/.test(style)) points.add(start - first);
    for (let at = Math.max(start, first); at < Math.min(end, first + shown.length); at++) styles[at - first] += ` ${style}`;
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
