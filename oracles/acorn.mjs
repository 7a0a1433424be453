// For each path in the arguments, prints a line of JSON: acorn's tokens as [sort, start, end, value], or null if
// it refuses the file. It parses, as only then does it know a regex from a division. Offsets count UTF-16 units.

import { readFileSync } from "node:fs";
import { parse } from "acorn";

/** @type {Record<string, string | undefined>} */
const SORTS = { name: "word", privateId: "word", string: "string", num: "number", regexp: "regex" };

/**
 * @param {string} text
 * @param {"module" | "script"} sourceType
 * @returns {unknown[] | null}
 */
function tokensOf(text, sourceType) {
  /** @type {(import("acorn").Token & { value?: unknown })[]} */
  const tokens = [];
  try {
    parse(text, { ecmaVersion: "latest", sourceType, allowReturnOutsideFunction: true, onToken: tokens });
  } catch {
    return null;
  }
  return tokens.flatMap(({ type, start, end, value }) => {
    const sort = type.keyword ? "word" : SORTS[type.label];
    const hasValue = (sort === "string" && !/\p{Surrogate}/u.test(String(value))) || typeof value === "number";
    return sort ? [[sort, start, end, hasValue ? value : null]] : [];
  });
}

// A script comes first, as only there is `<!--` a comment.
for (const path of process.argv.slice(2)) {
  const text = readFileSync(path, "utf8");
  console.log(JSON.stringify(tokensOf(text, "script") ?? tokensOf(text, "module")));
}
