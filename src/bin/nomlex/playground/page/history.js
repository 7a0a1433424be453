// Undo and redo of whole texts. A textarea's own history does not know when its text has been replaced.

/** @typedef {{ text: string, caret: number }} Version */

/** UTF-16 units of old versions beyond which the oldest go. */
const MOST_KEPT = 50_000_000;

/** Milliseconds after which typing starts a new step. */
const PAUSE = 1000;

export class History {
  /** @type {Version[]} */
  #past = [];
  /** @type {Version[]} */
  #future = [];
  #lastSort = "";
  #lastTime = 0;

  /**
   * Notes the version before a change. Keys of one `sort` in quick succession are one step.
   * @param {Version} before
   */
  note(before, sort = "") {
    const goesOn = /^(insertText|insertComposition|deleteContent)/.test(sort) && sort === this.#lastSort && Date.now() - this.#lastTime < PAUSE;
    [this.#lastSort, this.#lastTime, this.#future] = [sort, Date.now(), []];
    if (!goesOn) this.#past.push(before);
    let size = this.#past.reduce((sum, { text }) => sum + text.length, 0);
    while (size > MOST_KEPT && this.#past.length > 1) size -= this.#past.shift()?.text.length ?? 0;
  }

  /**
   * The version before `now`, or after it.
   * @param {Version} now
   * @param {boolean} goesBack
   */
  step(now, goesBack) {
    const [from, to] = goesBack ? [this.#past, this.#future] : [this.#future, this.#past];
    const version = from.pop();
    if (version) to.push(now);
    this.#lastSort = "";
    return version;
  }
}
