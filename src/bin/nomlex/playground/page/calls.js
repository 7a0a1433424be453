// The server's calls. Offsets count UTF-16 units, as strings do.

/**
 * @typedef {{ start: number, end: number }} Stretch
 * @typedef {Stretch & { kind: string, colour: string, trivia: boolean, value: string | null, error: string | null }} Token
 * @typedef {{ level: "mistake" | "finding" | "note", message: string, help: string | null, place: string | null, range: Stretch | null }} Problem
 * @typedef {{ name: string, input: string }} Example
 * @typedef {{ grammar: string, sample: string }} Texts
 * @typedef {{
 *   start: [object, { name: string, grammar: string, version: string | null, exists: boolean, builtIn: string[] }],
 *   source: [{ name: string }, { grammar: string }],
 *   check: [{ grammar: string }, { builds: boolean, problems: Problem[], examples: Example[], colours: [number, number, string][] }],
 *   lex: [Texts & { from: number, to: number }, { tokens: Token[], firstIndex: number, count: number, errorCount: number, errors: number[] }],
 *   explain: [Texts & ({ offset: number } | { index: number }), { report: string, rule: Stretch | null }],
 *   "add-example": [Texts & { name: string }, { grammar: string }],
 *   save: [{ grammar: string, version: string }, { version: string }],
 * }} Calls
 */

/**
 * @template {keyof Calls} Name
 * @param {Name} name
 * @param {Calls[Name][0]} request
 * @returns {Promise<Calls[Name][1]>}
 */
export async function call(name, request) {
  // Half a surrogate pair is no text to the server.
  const body = JSON.stringify(request, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  const response = await fetch(name, { method: "POST", headers: { "content-type": "application/json" }, body }).catch(() => {
    throw new Error("The server does not answer. Is `nomlex playground` still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/**
 * Makes a task run once at a time. However often it is asked for meanwhile, it runs once more.
 * @param {() => Promise<void>} task
 * @returns {() => Promise<void>}
 */
export function coalesced(task) {
  /** @type {Promise<void> | null} */
  let waiting = null;
  let running = Promise.resolve();
  return () => {
    waiting ??= running.catch(() => {}).then(() => {
      waiting = null;
      return task();
    });
    running = waiting;
    return waiting;
  };
}
