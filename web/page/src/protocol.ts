// What the page and a worker say to each other, as JSON. The other side of each
// type is in web/internal/worker/protocol.go.

/** How a program is read and run. */
export interface Switches {
  ocaml: boolean;
  order: string;
}

/** All that a worker can see: the files, and which of them is in the editor. */
export interface Desk extends Switches {
  files: Record<string, string>;
  /** Whether each of those files is in OCaml's notation. */
  inOCaml: Record<string, boolean>;
  current: string;
}

/** Part of the current file. Offsets count UTF-16 units, as JavaScript does. */
export interface Range {
  from: number;
  to: number;
}

/** Part of any file, given so that it can be found after an edit. Its range counts from the start of `context`. */
export interface Place extends Range {
  file: string;
  line: number;
  /** The text around it on its first line, and how often that text occurred earlier in the file. */
  context: string;
  earlier: number;
}

/** Some text, the role that gives it its colour, and the place that it leads to. */
export interface Piece {
  text: string;
  role?: string;
  place?: Place;
  /** In a listing, it is made from the definition at the cursor. */
  atCursor?: boolean;
}

/** A sentence about a place, such as one reason of a chain. The library and the prompt have no places. */
export interface Step {
  text: string;
  place?: Place;
}

export interface Why {
  signature: string;
  chains: { title: string; steps: Step[] }[];
  remark: string;
}

export interface Fix {
  title: string;
  edits: (Range & { insert: string })[];
}

export interface Problem extends Range {
  warning: boolean;
  headline: string;
  details: string[];
  steps: Step[];
  fixes: Fix[];
}

export interface Hover extends Range {
  signature: string;
  notes: string[];
  hasType: boolean;
}

export interface Suggestion {
  name: string;
  type: string;
  doc: string;
  kind: string;
}

export type Notation = "poly" | "ocaml";

export interface Question {
  kind: string;
  question: string;
  notation: Notation;
}

/** How a question is to be answered. */
export interface Setting {
  task: string;
  form: string;
  hasLines: boolean;
  guided: boolean;
}

// internal/app/teach/quiz describes these four.

export interface Verdict {
  grade: "right" | "too general" | "too specific" | "wrong" | "unreadable";
  reason: string;
}

export interface Move {
  choice: number;
  rule: string;
  filled: string[];
}

/** Unlike a Range, it counts characters. */
export interface Choice {
  line: number;
  from: number;
  to: number;
}

export interface Position {
  lines: { text: string; depth: number; rule: string }[];
  prompt: string;
  choices: Choice[];
  rules: { name: string; blanks: string[] }[];
  made: number;
  verdict: Verdict | null;
  done: boolean;
  answer: string;
}

/** The arguments and the result of each request. */
export interface Methods {
  // The shell. An input may change the switches, so it returns them, and whether it now reads MIL.
  run(given: { columns: number }): boolean;
  submit(given: { text: string; columns: number }): Switches & { mil: boolean };
  incomplete(given: { text: string; inBlock: boolean }): boolean;
  tab(given: { text: string }): { from: number; words: string[] };
  // The current file, which is checked and never run.
  check(given: { file?: string }): Problem[]; // it takes another file, if one is named
  hover(given: Range): Hover | null;
  why(given: Range): Why;
  complete(given: Range): Range & { items: Suggestion[] };
  explain(given: Range): string;
  // It evaluates `term`, or else the expression at the range. `stoppedAt` is the last step if the limit cut it short, or 0.
  steps(given: Range & { term: string; limit: number; start: number; calls: boolean; strategy: string }): {
    html: string;
    stoppedAt: number;
  };
  mil(given: Range & { optimised: boolean }): Piece[];
  rewrites(given: object): Piece[];
  // The exercises.
  kinds(given: object): string[];
  pose(given: { kind: string; level: number; notation: Notation }): string;
  read(given: Question): Setting;
  judge(given: Question & { text: string }): Verdict;
  hints(given: Question & { text: string }): string[];
  play(given: Question & { moves: Move[] }): Position;
  solve(given: Question): { key: string; page: string };
  sheet(given: { bytes: string; notation: Notation }): (Question & { id: string })[];
  // A file's bytes, in base 64, as text.
  decode(given: { bytes: string }): string;
}

export type Method = keyof Methods;
export type Given<M extends Method> = Parameters<Methods[M]>[0];
export type Result<M extends Method> = ReturnType<Methods[M]>;
export type Call = <M extends Method>(method: M, given: Given<M>) => Promise<Result<M>>;

/** A worker answers requests in order. It acts on the other messages at once. */
export type Message =
  | { id: number; method: Method; given: object; desk?: Desk }
  | { cancel: number }
  | { input: { line: string; ended: boolean } };

export type Report =
  | { kind: "ready" }
  | { kind: "answer"; id: number; result?: unknown; error?: string }
  | { kind: "output"; pieces: Piece[] }
  | { kind: "reading" }
  | { kind: "file"; name: string; text: string };
