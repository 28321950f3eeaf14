// Colours some lines with the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import test from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path) => readFile(new URL(path, import.meta.url));
await oniguruma.loadWASM(await read("node_modules/vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => JSON.parse(await read(`syntaxes/${scope.replace("source.", "")}.json`)),
});

// Each row is a language, a line, a part of that line, and how its scope starts.
for (const [language, line, part, scope] of [
  ["poly", "let rec go x = 1", "go", "entity.name.function"],
  ["poly", "let open List in 1", "open", "keyword"],
  ["poly", "x +-- note", "note", "comment"],
  ["poly-ocaml", "x -- 1", "1", "constant.numeric"],
  ["poly", "{- a {- b -} c -} 1", "c", "comment"],
  ["poly", '(* "*)" a (* b *) c *) 1', "c", "comment"],
  ["poly", "fold (*) 1", "1", "constant.numeric"],
  ["poly", "f x' 'y' 1", "y", "string"],
  ["poly", "f x1' inner", "in", "source"],
  ["poly", "handle f with", "handle", "keyword"],
  ["poly-ocaml", "handle f", "handle", "source"],
  ["poly-ocaml", '{q|a"b|q} 1', "1", "constant.numeric"],
  ["poly-ocaml", "('a list)", "'a", "variable.parameter"],
  ["mil", "case x of # why", "why", "comment"],
  ["mil", "print_char '#'", "#", "string"],
]) {
  test(`${language}: ${part} in ${line}`, async () => {
    const { tokens } = (await registry.loadGrammar(`source.${language}`)).tokenizeLine(line, textmate.INITIAL);
    const start = line.indexOf(part);
    const token = tokens.find((t) => t.startIndex <= start && start + part.length <= t.endIndex);
    assert.ok(token?.scopes.at(-1).startsWith(scope), JSON.stringify(tokens));
  });
}
