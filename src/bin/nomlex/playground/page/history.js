// Undo and redo of whole texts, for all editors. A textarea's own history does not know when its text has been replaced.

/**
 * @typedef {{ name: string, text: string }} Original The grammar of which a text began as a copy.
 * @typedef {{ text: string, caret: number, original: Original | null }} Version
 * @typedef {{ version(): Version, restore(version: Version): void }} Subject
 * @typedef {{ isAction: boolean }} Step What one Ctrl+Z undoes. An action comes from a button, and may change both editors.
 * @typedef {{ subject: Subject, version: Version, step: Step }} Change
 */

/** UTF-16 units of old versions beyond which the oldest go. */
const MOST_KEPT = 100_000_000;

/** Milliseconds after which typing starts a new step. */
const PAUSE = 1000;

/** @returns {Step} */
export const newAction = () => ({ isAction: true });

export class History {
  /** @type {Change[]} */
  #past = [];
  /** @type {Change[]} */
  #future = [];
  #lastSort = "";
  #lastTime = 0;

  /**
   * Notes the version before a change.
   * @param {Subject} subject
   * @param {Version} version
   * @param {Step} step
   */
  note(subject, version, step) {
    this.#lastSort = "";
    this.#future = this.#future.filter((change) => change.subject !== subject);
    this.#past.push({ subject, version, step });
    let size = this.#past.reduce((sum, change) => sum + change.version.text.length, 0);
    while (size > MOST_KEPT && this.#past.length > 2) size -= this.#past.shift()?.version.text.length ?? 0;
  }

  /**
   * The same for what the user does in an editor. Keys of one `sort` in quick succession are one step.
   * @param {Subject} subject
   * @param {Version} version
   * @param {string} sort
   */
  noteInput(subject, version, sort) {
    const isTyping = /^(insertText|insertComposition|deleteContent)/.test(sort);
    const goesOn = sort === this.#lastSort && this.#past.at(-1)?.subject === subject && Date.now() - this.#lastTime < PAUSE;
    if (!(isTyping && goesOn)) this.note(subject, version, { isAction: false });
    this.#lastSort = sort;
    this.#lastTime = Date.now();
  }

  /**
   * Undoes or redoes the last step of the editor that has the focus. An action goes first, wherever the focus is.
   * @param {boolean} goesBack
   * @param {Subject | undefined} focused
   */
  travel(goesBack, focused) {
    const [from, to] = goesBack ? [this.#past, this.#future] : [this.#future, this.#past];
    const last = from.at(-1);
    /** @type {Change[]} */
    const changes = [];
    if (focused && !last?.step.isAction) {
      const index = from.findLastIndex((change) => change.subject === focused);
      if (index >= 0) changes.push(...from.splice(index, 1));
    } else {
      while (last && from.at(-1)?.step === last.step) changes.push(...from.splice(-1));
    }
    this.#lastSort = "";
    for (const { subject, version, step } of changes) {
      to.push({ subject, version: subject.version(), step });
      subject.restore(version);
    }
  }
}
