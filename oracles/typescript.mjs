// As acorn.mjs, by TypeScript's parser, and with no values.

import { readFileSync } from "node:fs";
import ts from "typescript";

/**
 * @param {ts.SyntaxKind} kind
 * @returns {string | undefined}
 */
function sortOf(kind) {
  const { FirstKeyword, LastKeyword, Identifier, PrivateIdentifier, NumericLiteral, BigIntLiteral } = ts.SyntaxKind;
  if (kind === Identifier || kind === PrivateIdentifier || (kind >= FirstKeyword && kind <= LastKeyword)) return "word";
  if (kind === NumericLiteral || kind === BigIntLiteral) return "number";
  if (kind === ts.SyntaxKind.StringLiteral) return "string";
  return kind === ts.SyntaxKind.RegularExpressionLiteral ? "regex" : undefined;
}

for (const path of process.argv.slice(2)) {
  const file = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true);
  /** @type {unknown[]} */
  const tokens = [];
  /** @param {ts.Node} node */
  const visit = (node) => {
    const sort = sortOf(node.kind);
    if (sort) tokens.push([sort, node.getStart(), node.end, null]);
    else if (!ts.isJSDoc(node)) node.getChildren().forEach(visit);
  };
  visit(file);
  console.log(JSON.stringify(tokens));
}
