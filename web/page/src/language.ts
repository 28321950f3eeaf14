// Colours for both notations, and for MIL at the prompt.
// They are needed before poly has loaded, and at each key, so these are rough lexers
// of the page's own. They decide nothing but colour.

import { type Language, StreamLanguage, type StringStream } from "@codemirror/language";
import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import type { Piece } from "./protocol";

const words = (list: string) => new Set(list.split(" "));

const keywords = words(
  "and as asr assert begin do done downto else end exception external for fun function functor if in " +
    "include land lazy let lor lsl lsr lxor match mod module mutable nonrec of open private rec sig struct then to " +
    "try type val when while with",
);
const onlyPoly = words("effect forall handle return");

interface State {
  /** What ends the comment or the string that the lexer is in. */
  closer: string;
  /** What would open another comment inside this one; "" in a string. */
  opener: string;
  depth: number;
}

function enter(stream: StringStream, state: State, opener: string, closer: string): string {
  Object.assign(state, { opener, closer, depth: 1 });
  return inside(stream, state);
}

function inside(stream: StringStream, state: State): string {
  while (state.depth > 0 && !stream.eol()) {
    if (stream.match(state.closer)) state.depth--;
    else if (state.opener && stream.match(state.opener)) state.depth++;
    else if (stream.next() === "\\" && state.closer === '"') stream.next();
  }
  return state.opener ? "comment" : "string";
}

function word(text: string, ocaml: boolean): string | null {
  if (onlyPoly.has(text)) return ocaml ? null : "keyword";
  if (keywords.has(text)) return "keyword";
  return /^(\p{Lu}|true$|false$)/u.test(text) ? "typeName" : null;
}

function token(stream: StringStream, state: State, ocaml: boolean): string | null {
  if (state.depth > 0) return inside(stream, state);
  if (stream.eatSpace()) return null;
  if (!ocaml && stream.match(/^--.*/)) return "comment";
  if (!ocaml && stream.match("{-")) return enter(stream, state, "{-", "-}");
  if (stream.match(/^\(\*(?!\.?\))/)) return enter(stream, state, "(*", "*)");
  if (stream.match('"')) return enter(stream, state, "", '"');
  if (stream.match(/^\{[a-z_]*\|/)) return enter(stream, state, "", `|${stream.current().slice(1, -1)}}`);
  if (stream.match(/^'(?:[^'\\]|\\.[^']{0,8})'/u)) return "string";
  if (stream.match(/^'[\p{L}_][\p{L}\p{N}_]*/u)) return "labelName";
  if (stream.match(/^(?:0[xob][\da-f_]+|\d[\d_]*(?:\.(?!\.)[\d_]*)?(?:e[+-]?\d+)?)/i)) return "number";
  if (stream.match(/^(?:\\|λ(?!\p{Script=Greek}{2}))/u)) return "keyword";
  if (stream.match(/^[\p{L}_][\p{L}\p{M}\p{N}_']*/u)) return word(stream.current(), ocaml);
  if (!stream.match(/^[!$%&*+\-/<=>?@^|~]+/)) stream.next();
  return null;
}

function define(ocaml: boolean) {
  return StreamLanguage.define<State>({
    startState: () => ({ closer: "", opener: "", depth: 0 }),
    token: (stream, state) => token(stream, state, ocaml),
    languageData: { commentTokens: ocaml ? { block: { open: "(*", close: "*)" } } : { line: "--" }, wordChars: "'" },
  });
}

const languages = { poly: define(false), ocaml: define(true) };

const milKeywords = words("case end forall handle in let lift of rec return type unit with");

const mil = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(/^(?:"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.[^']{0,8})')/u)) return "string";
    if (stream.match(/^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/i)) return "number";
    if (!stream.match(/^[\p{L}_][\p{L}\p{M}\p{N}_]*/u)) stream.next();
    if (milKeywords.has(stream.current())) return "keyword";
    return /^\p{Lu}/u.test(stream.current()) ? "labelName" : null;
  },
});

export const language = (ocaml: boolean) => (ocaml ? languages.ocaml : languages.poly);

/** Gives tokens the classes of the roles that poly's own output has. */
export const highlighter = tagHighlighter([
  { tag: tags.keyword, class: "is-keyword" },
  { tag: [tags.string, tags.number], class: "is-literal" },
  { tag: tags.comment, class: "is-comment" },
  { tag: tags.typeName, class: "is-constructor" },
  { tag: tags.labelName, class: "is-type" },
]);

/** Colours code that is not in the editor. */
export const coloured = (code: string, ocaml: boolean) => colouredAs(code, language(ocaml));

/** Marks the arrows in code that will be wrapped, since a browser would break a line after the hyphen. */
export const withWholeArrows = (pieces: Piece[]): Piece[] =>
  pieces.flatMap(({ text, role }) =>
    text.split(/(->)/).map((text, i) => ({ text, role: i % 2 ? (role ? `${role} is-arrow` : "arrow") : role })),
  );

export const colouredMIL = (code: string) => colouredAs(code, mil);

function colouredAs(code: string, notation: Language): Piece[] {
  if (code.length > 10_000) return [{ text: code }];
  const pieces: Piece[] = [];
  const put = (text: string, classes = "") => pieces.push({ text, role: classes.replace("is-", "") });
  highlightCode(code, notation.parser.parse(code), highlighter, put, () => put("\n"));
  return pieces;
}
