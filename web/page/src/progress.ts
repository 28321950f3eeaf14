// What a student has done in the exercises: how it is stored, and how it is handed in.

import type { Move, Question, Verdict } from "./protocol";
import { recall } from "./storage";

/** A question, and the work on it. */
export interface Work extends Question {
  id: string;
  /** Of a practice question; 0 on a sheet. */
  level: number;
  /** The right moves, what they amount to, and whether they finish the question. */
  moves: Move[];
  reached: string;
  done: boolean;
  /** What is in the answer box, and whether the student has chosen that over moves. */
  typed: string;
  typing: boolean;
  verdict?: Verdict;
  hints: string[];
  /** Whether the first try was right. It is missing until there has been one. */
  firstTime?: boolean;
}

/** A lecturer's sheet, or the questions that the student has practised on. */
export interface Sheet {
  name: string;
  works: Work[];
  /** The index of the question that is shown. */
  at: number;
}

export function newWork(id: string, level: number, { kind, question, notation }: Question): Work {
  const blank = { moves: [], reached: "", done: false, typed: "", typing: false, hints: [] };
  return { id, level, kind, question, notation, ...blank };
}

/** Moves that finish a question are right, so they come before whatever is in the box. */
export const answerOf = (work: Work): string => (work.done || !work.typed.trim() ? work.reached : work.typed);

export const isRight = (work: Work): boolean => work.done || work.verdict?.grade === "right";

export const isUntouched = (work: Work): boolean =>
  !answerOf(work) && work.moves.length === 0 && work.firstTime === undefined;

/** Returns the file that `poly mark` reads. */
export function handIn(student: string, works: Work[]): string {
  const answers = works.filter(answerOf).map((work) => {
    const { id, kind, question, notation } = work;
    return { id, kind, question, notation, answer: answerOf(work) };
  });
  return `${JSON.stringify({ version: 1, student, answers }, null, 2)}\n`;
}

/** Returns a stored object, with the default for each field that is missing or of another type. */
function repaired<T extends object>(stored: unknown, defaults: T): T {
  const whole = { ...defaults, ...(typeof stored === "object" ? stored : {}) };
  const shape = (value: unknown) => Object.prototype.toString.call(value);
  for (const key of Object.keys(defaults) as (keyof T)[]) {
    if (shape(whole[key]) !== shape(defaults[key])) Object.assign(whole, { [key]: defaults[key] });
  }
  return whole;
}

function repairedSheet(stored: unknown): Sheet {
  const sheet = repaired<Sheet>(stored, { name: "", works: [], at: 0 });
  const works = sheet.works.map((work) => repaired(work, newWork("", 0, { kind: "", question: "", notation: "poly" })));
  return { ...sheet, works: works.filter(({ question }) => question) };
}

/** All that is stored under one key. */
export interface Progress {
  student: string;
  kind: string;
  level: number;
  practice: Sheet;
  sheets: Sheet[];
  /** The index of the sheet that is shown, or -1 for practice. */
  shown: number;
}

export function recallProgress(key: string): Progress {
  const defaults = { student: "", kind: "type", level: 1, practice: repairedSheet(null), sheets: [], shown: -1 };
  const progress = repaired<Progress>(recall(key), defaults);
  const sheets = progress.sheets.map(repairedSheet).filter(({ works }) => works.length > 0);
  return { ...progress, practice: repairedSheet(progress.practice), sheets };
}
