// The exercises: practice of every kind and level, and a lecturer's sheets. The view
// brings its own markup and knows nothing of the editor, so a page could show it alone.

import markup from "../exercises.html";
import { base64Of, byId, download, messageOf, onClick, prose } from "./dom";
import {
  answerOf,
  handIn,
  isRight,
  isUntouched,
  newWork,
  type Progress,
  recallProgress,
  type Sheet,
  type Work,
} from "./progress";
import type { Call, Notation } from "./protocol";
import { QuestionView } from "./question";
import { keep, watchKeys } from "./storage";

/** What a course's page sets: one question, or else practice of one kind. */
export interface Assignment {
  kind: string;
  question?: string;
}

/** All that the view needs of the page around it. */
export interface Surroundings {
  call: Call;
  /** The notation for new questions. */
  notation(): Notation;
  /** The key under which progress is stored. */
  storageKey: string;
  assignment?: Assignment;
}

const largestSheet = 4 << 20;
const notationNames = { poly: "Poly", ocaml: "OCaml" };

const menu = (id: string) => byId<HTMLSelectElement>(id);

export class Exercises {
  private progress: Progress;
  private readonly question: QuestionView;
  private started = false;

  constructor(
    root: HTMLElement,
    private readonly page: Surroundings,
  ) {
    root.innerHTML = markup;
    this.progress = this.recall();
    this.question = new QuestionView(page.call, () => this.keep());
    this.onChoice("exercise-set", (value) => Object.assign(this.progress, { shown: Number(value) }));
    this.onChoice("kind", (kind) => Object.assign(this.progress, { kind }));
    this.onChoice("level", (value) => Object.assign(this.progress, { level: Number(value) }));
    this.onChoice("sheet-question", (value) => Object.assign(this.sheet, { at: Number(value) }));
    this.onChoice("sheet-notation", (notation) => {
      for (const work of this.sheet.works) Object.assign(work, { notation, verdict: undefined });
    });
    onClick("next-exercise", () => this.question.inTurn(() => this.next()));
    this.connectFiles();
    // Another tab has worked on. If this one kept its own copy, it would overwrite that work.
    watchKeys((key) => {
      if (key !== page.storageKey) return;
      this.progress = this.recall();
      if (this.started) this.question.inTurn(() => this.show());
    });
  }

  /** Shows where the student left off. Later calls only note a change of notation. */
  async start(): Promise<void> {
    if (this.started) return this.drawNotation();
    this.started = true;
    await this.question.inTurn(() => this.show());
  }

  /** Returns the stored progress, turned to the assignment if there is one. A set question is a sheet by itself. */
  private recall(): Progress {
    const progress = recallProgress(this.page.storageKey);
    if (!this.page.assignment) return progress;
    const { kind, question } = this.page.assignment;
    if (!question) return { ...progress, kind, shown: -1 };
    const { sheets } = progress;
    const notation = this.page.notation();
    const isSet = (work: Work) => work.kind === kind && work.question === question && work.notation === notation;
    if (!sheets.some(({ works }) => works.some(isSet))) {
      sheets.push({ name: "", works: [newWork("1", 0, { kind, question, notation })], at: 0 });
    }
    return { ...progress, shown: sheets.findIndex(({ works }) => works.some(isSet)) };
  }

  private get sheet(): Sheet {
    return this.progress.sheets[this.progress.shown] ?? this.progress.practice;
  }

  private get practising(): boolean {
    return this.sheet === this.progress.practice;
  }

  /** The question to show. In practice, each kind and level has its own, the last one posed. */
  private get work(): Work | undefined {
    const { works, at } = this.sheet;
    if (!this.practising) return works[at] ?? works[0];
    return works.findLast(({ kind, level }) => kind === this.progress.kind && level === this.progress.level);
  }

  private onChoice(id: string, choose: (value: string) => void): void {
    menu(id).addEventListener("change", () => {
      choose(menu(id).value);
      this.keep();
      this.question.inTurn(() => this.show());
    });
  }

  private async show(): Promise<void> {
    if (menu("kind").length === 0) {
      menu("kind").append(...(await this.page.call("kinds", {})).map((name) => new Option(name)));
    }
    this.draw();
    const work = this.work ?? (await this.pose());
    await this.question.show(work, !this.practising);
    this.draw();
  }

  /** Makes up a question. It takes the place of one that the student has passed over. */
  private async pose(): Promise<Work> {
    const { kind, level } = this.progress;
    const notation = this.page.notation();
    const question = await this.page.call("pose", { kind, level, notation });
    const { practice } = this.progress;
    practice.works = practice.works.filter((work) => work.kind !== kind || work.level !== level || !isUntouched(work));
    const work = newWork(String(Number(practice.works.at(-1)?.id ?? 0) + 1), level, { kind, question, notation });
    practice.works.push(work);
    this.keep();
    return work;
  }

  private async next(): Promise<void> {
    const { sheet } = this;
    if (this.practising) await this.pose();
    else if (sheet.at + 1 < sheet.works.length) sheet.at++;
    else return this.offerToSave();
    this.keep();
    await this.show();
    this.question.focus();
  }

  private keep(): void {
    this.draw();
    if (keep(this.page.storageKey, this.progress)) return;
    this.report("This browser cannot keep your work, so save the answers before you leave.");
  }

  private draw(): void {
    const { progress, sheet, practising } = this;
    const sets = ["Practice", ...progress.sheets.map(({ name }) => name)];
    fillMenu("exercise-set", sets, -1, practising ? -1 : progress.shown);
    fillMenu("sheet-question", practising ? [] : sheet.works.map(titleOf), 0, sheet.at);
    menu("exercise-set").hidden = progress.sheets.length === 0;
    menu("kind").value = progress.kind;
    menu("level").value = String(progress.level);
    menu("sheet-notation").value = this.work?.notation ?? "poly";
    for (const id of ["kind", "level"]) byId(id).hidden = !practising;
    for (const id of ["sheet-question", "sheet-notation"]) byId(id).hidden = practising;
    byId("next-exercise").textContent = practising || sheet.at + 1 < sheet.works.length ? "Next" : "Hand in";
    byId("forget").textContent = practising ? "Forget my practice" : "Remove this sheet";
    byId("score").textContent = practising ? scoreOf(sheet.works) : tallyOf(sheet.works);
    const student = byId<HTMLInputElement>("student");
    if (student.value !== progress.student) student.value = progress.student;
    this.drawNotation();
  }

  private drawNotation(): void {
    const posed = this.work?.notation;
    const differs = posed && posed !== this.page.notation();
    byId("posed-in").textContent = differs ? `It was posed in ${notationNames[posed]}'s notation.` : "";
  }

  // Sheets come in as files, and answers leave as one.

  private connectFiles(): void {
    const chooser = byId<HTMLInputElement>("sheet-chooser");
    onClick("open-sheet", () => chooser.click());
    chooser.addEventListener("change", () => {
      const file = chooser.files?.[0];
      chooser.value = ""; // so that the same file can be chosen again
      if (file) this.question.inTurn(() => this.open(file));
    });
    byId("student").addEventListener("input", () => {
      this.progress.student = byId<HTMLInputElement>("student").value;
      this.keep();
    });
    byId("save-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.save();
    });
    onClick("forget", () => this.forget());
  }

  /** Opens a sheet beside the others. One that is open already keeps its answers. */
  private async open(file: File): Promise<void> {
    let works: Work[];
    try {
      if (file.size > largestSheet) throw new Error(`the limit is ${largestSheet >> 20} MiB`);
      const rows = await this.page.call("sheet", { bytes: await base64Of(file), notation: this.page.notation() });
      works = rows.map((row) => newWork(row.id, 0, row));
    } catch (error) {
      return this.report(`Cannot open ${file.name}: ${messageOf(error)}`);
    }
    const { sheets } = this.progress;
    const contents = (some: Work[]) => JSON.stringify(some.map(({ id, kind, question }) => [id, kind, question]));
    const known = sheets.findIndex((sheet) => contents(sheet.works) === contents(works));
    const stem = file.name.replace(/\.json$/i, "");
    let name = stem;
    for (let n = 2; sheets.some((sheet) => sheet.name === name); n++) name = `${stem} (${n})`;
    this.progress.shown = known >= 0 ? known : sheets.push({ name, works, at: 0 }) - 1;
    byId("sheet-status").replaceChildren();
    byId<HTMLDetailsElement>("hand-in").open = false;
    this.keep();
    await this.show();
    this.question.focus();
  }

  private offerToSave(): void {
    this.report(`You have ${tallyOf(this.sheet.works)}.`);
    byId("student").focus();
  }

  private save(): void {
    const { name, works } = this.sheet;
    const student = this.progress.student.trim();
    const count = works.filter(answerOf).length;
    const file = `${name || "practice"}-${student}.json`.replace(/[^\p{L}\p{M}\p{N}._-]+/gu, "-");
    if (count > 0) download(file, handIn(student, works));
    const saved = `Saved ${count} ${count === 1 ? "answer" : "answers"} as ${file}. Hand that file in.`;
    this.report(count > 0 ? saved : "There is no answer to save yet.");
  }

  private forget(): void {
    const { progress, sheet } = this;
    const question = `Remove ${sheet.name || "your practice"} from this browser? Answers that you have not saved will be lost.`;
    if (!sheet.works.every(isUntouched) && !confirm(question)) return;
    if (this.practising) sheet.works = [];
    else progress.sheets.splice(progress.shown, 1);
    progress.shown = -1;
    byId("sheet-status").replaceChildren();
    this.keep();
    this.question.inTurn(() => this.show());
  }

  private report(message: string): void {
    byId<HTMLDetailsElement>("hand-in").open = true;
    byId("sheet-status").replaceChildren(...prose(message));
    if (document.activeElement !== byId("answer")) byId("sheet-status").scrollIntoView({ block: "nearest" });
  }
}

/** Gives a menu options that are numbered from `first`. It changes only what differs, since the menu may be open. */
function fillMenu(id: string, labels: string[], first: number, chosen: number): void {
  const { options } = menu(id);
  options.length = labels.length;
  for (const [i, label] of labels.entries()) {
    if (options[i]?.textContent !== label) options[i] = new Option(label, String(first + i));
  }
  menu(id).value = String(chosen);
}

function titleOf(work: Work): string {
  const standing = isRight(work) ? "right" : (work.verdict?.grade ?? (answerOf(work) && "begun"));
  return `${work.id}. ${work.kind}${standing && `: ${standing}`}`;
}

function scoreOf(works: Work[]): string {
  const tried = works.filter(({ firstTime }) => firstTime !== undefined);
  return tried.length > 0
    ? `${tried.filter(({ firstTime }) => firstTime).length} of ${tried.length} right first time`
    : "";
}

const tallyOf = (works: Work[]): string =>
  `${works.filter(answerOf).length} of ${works.length} answered, ${works.filter(isRight).length} right`;
