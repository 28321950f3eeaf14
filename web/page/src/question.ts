// One question of the exercises: the answer box or the moves, the verdict, the hints
// and the solution. The judge is that of :answer and `poly mark`.

import { byId, element, messageOf, onClick, paint, prose, reveal } from "./dom";
import { Frame } from "./frame";
import { coloured, withWholeArrows } from "./language";
import { PositionView } from "./position";
import { answerOf, isRight, type Work } from "./progress";
import type { Call, Move, Position, Question, Setting, Verdict } from "./protocol";

const roles = {
  right: "hint",
  "too general": "warning",
  "too specific": "warning",
  unreadable: "warning",
  wrong: "error",
};

const asked = ({ kind, question, notation }: Work): Question => ({ kind, question, notation });

const code = (text: string, { notation }: Work) => paint(withWholeArrows(coloured(text, notation === "ocaml")));

export class QuestionView {
  private readonly answer = byId<HTMLTextAreaElement>("answer");
  private readonly solution = new Frame(byId("solution"), "The solution, step by step");
  private readonly board = new PositionView((move) => this.play(move));
  private shown?: { work: Work; setting: Setting };
  private queue = Promise.resolve();
  private waiting = 0;

  /** `changed` is called whenever the work has changed. */
  constructor(
    private readonly call: Call,
    private readonly changed: () => void,
  ) {
    byId("answer-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.judge();
    });
    this.answer.addEventListener("input", () => this.noteTyping());
    this.answer.addEventListener("keydown", (event) => this.enter(event));
    onClick("answer-none", () => {
      this.answer.value = "none";
      this.noteTyping();
      this.judge();
    });
    onClick("take-back", () => this.onWork((work) => this.takeBack(work)));
    onClick("hint", () => this.onWork((work) => this.hint(work)));
    onClick("change-way", () => this.onWork(async (work) => this.changeWay(work)));
    onClick("show-solution", () => this.onWork((work) => this.solve(work)));
  }

  /** Does an action once the earlier ones have ended, so that no reply lands on another question. */
  inTurn(action: () => Promise<void>): Promise<void> {
    const busy = (change: number) => {
      this.waiting += change;
      byId("exercise-bar").dataset.busy = String(this.waiting > 0);
    };
    busy(1);
    this.queue = this.queue
      .then(action)
      .catch((error) => this.say(messageOf(error)))
      .finally(() => busy(-1));
    return this.queue;
  }

  /** Shows a question as the student left it. A sheet's question does not offer its answer. */
  async show(work: Work, onSheet: boolean): Promise<void> {
    this.shown = undefined;
    this.solution.clear();
    for (const id of ["verdict", "key", "hints"]) byId(id).replaceChildren();
    let setting: Setting | undefined;
    try {
      setting = await this.call("read", asked(work));
    } catch (error) {
      throw new Error(`Question ${work.id}, \`${work.question}\`, cannot be asked: ${messageOf(error)}`);
    } finally {
      byId("question").hidden = byId("question-commands").hidden = !setting;
    }
    const position = setting.guided ? await this.call("play", { ...asked(work), moves: work.moves }) : undefined;
    this.shown = { work, setting };
    byId("task").replaceChildren(...prose(setting.task));
    byId("term").replaceChildren(code(work.question, work));
    byId("answer-shape").textContent = setting.form + (setting.hasLines ? ". Ctrl-Enter checks it." : "");
    byId("show-solution").hidden = onSheet;
    this.answer.value = work.typed;
    this.drawWay(work);
    if (position) this.reach(work, position);
    this.drawHints(work);
    this.drawStanding(work);
    byId("exercise-body").scrollTop = 0;
  }

  focus(): void {
    if (byId("move-form").hidden) this.answer.focus();
    else if (this.shown?.work.done) byId("next-exercise").focus();
    else this.board.focus();
  }

  private onWork(action: (work: Work) => Promise<void>): void {
    const work = this.shown?.work;
    this.inTurn(async () => {
      if (!work || work !== this.shown?.work) return;
      await action(work);
      this.changed();
    });
  }

  // Typing the whole answer.

  private noteTyping(): void {
    if (!this.shown) return;
    Object.assign(this.shown.work, { typed: this.answer.value, verdict: undefined });
    this.fitAnswer();
    this.changed();
  }

  private fitAnswer(): void {
    const { answer } = this;
    const lines = answer.value.split("\n").length;
    answer.rows = this.shown?.setting.hasLines ? Math.min(Math.max(lines + 1, 4), 12) : lines;
    answer.wrap = this.shown?.setting.hasLines ? "off" : "soft";
  }

  /** Enter checks an answer of one line. In a longer one, it starts a line with the same indentation. */
  private enter(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    if (event.ctrlKey || event.metaKey || !this.shown?.setting.hasLines) {
      this.answer.form?.requestSubmit();
      return;
    }
    const line = this.answer.value.slice(0, this.answer.selectionStart).split("\n").at(-1);
    document.execCommand("insertText", false, `\n${line?.match(/^ */)?.[0]}`); // unlike setRangeText, it can be undone
  }

  private judge(): void {
    this.onWork(async (work) => {
      const text = work.typed;
      const verdict = await this.call("judge", { ...asked(work), text });
      if (text === work.typed) work.verdict = verdict;
      this.count(work, verdict);
      this.say(verdict);
    });
  }

  // Making moves.

  private play(move: Move): void {
    const before = this.shown?.work.moves;
    this.onWork(async (work) => {
      if (work.moves !== before) return; // it was meant for an earlier position
      const moves = [...work.moves, move];
      const position = await this.call("play", { ...asked(work), moves });
      if (position.made < moves.length) {
        // The form stays as it is, so that the move can be corrected.
        if (position.verdict) this.count(work, position.verdict);
        return this.say(position.verdict ?? "");
      }
      work.moves = moves;
      this.reach(work, position);
      this.focus();
      if (position.done) {
        work.firstTime ??= true;
        this.drawStanding(work);
      } else this.say(position.verdict ?? "");
      await this.dropOldHints(work);
    });
  }

  private async takeBack(work: Work): Promise<void> {
    const moves = work.moves.slice(0, -1);
    const position = await this.call("play", { ...asked(work), moves });
    work.moves = moves;
    this.reach(work, position);
    if (moves.length === 0) this.focus(); // the button has just been disabled
    this.say("The last move is taken back.");
  }

  private reach(work: Work, position: Position): void {
    // Stored moves may stop short, if they were made in another notation or version.
    const moves = work.moves.slice(0, position.made);
    Object.assign(work, { moves, reached: moves.length > 0 ? position.answer : "", done: position.done });
    byId<HTMLButtonElement>("take-back").disabled = moves.length === 0;
    this.board.show(position, work.notation === "ocaml");
  }

  private changeWay(work: Work): void {
    work.typing = !work.typing;
    if (work.typing && !work.typed) this.answer.value = work.typed = work.reached;
    this.drawWay(work);
    this.drawStanding(work);
    this.focus();
  }

  private drawWay(work: Work): void {
    const { guided = false, form = "" } = this.shown?.setting ?? {};
    const moving = guided && !work.typing;
    byId("move-form").hidden = byId("take-back").hidden = !moving;
    byId("answer-form").hidden = moving;
    byId("answer-none").hidden = moving || !/\bnone\b/.test(form);
    byId("change-way").hidden = !guided;
    byId("change-way").textContent = moving ? "Type it all" : "Move by move";
    this.fitAnswer();
  }

  // Help, and verdicts.

  /** Adds the next hint. Those that the student's work has overtaken are dropped. */
  private async hint(work: Work): Promise<void> {
    const text = byId("move-form").hidden ? answerOf(work) : work.reached;
    const hints = await this.call("hints", { ...asked(work), text });
    const next = hints.findIndex((hint) => !work.hints.includes(hint));
    work.hints = next < 0 ? hints : hints.slice(0, next + 1);
    this.drawHints(work);
    if (next < 0) this.say("There are no more hints.");
    else byId("hints").lastElementChild?.scrollIntoView({ block: "nearest" });
  }

  private async dropOldHints(work: Work): Promise<void> {
    if (work.hints.length === 0) return;
    const hints = work.done ? [] : await this.call("hints", { ...asked(work), text: work.reached });
    work.hints = hints.filter((hint) => work.hints.includes(hint));
    this.drawHints(work);
  }

  private drawHints(work: Work): void {
    byId("hints").replaceChildren(...work.hints.map((hint) => element("li", "", ...prose(String(hint)))));
  }

  private async solve(work: Work): Promise<void> {
    const { key, page } = await this.call("solve", asked(work));
    work.firstTime ??= false;
    byId("key").replaceChildren(code(key, work));
    if (page) this.solution.show(page);
    byId("key").scrollIntoView({ block: page ? "start" : "nearest" });
  }

  /** Only the first try at a question counts, and a slip of the keys is no try. */
  private count(work: Work, { grade }: Verdict): void {
    if (grade !== "unreadable") work.firstTime ??= grade === "right";
  }

  /** Says how the question stands, in the way that it is being answered. */
  private drawStanding(work: Work): void {
    if (byId("move-form").hidden) this.say(work.verdict ?? "");
    else if (!work.done) this.say(isRight(work) ? "The answer that you typed is right." : "");
    else if (work.reached.includes("\n")) this.say({ grade: "right", reason: "that completes the answer" });
    else this.say({ grade: "right", reason: `the answer is \`${work.reached}\`` });
  }

  private say(what: Verdict | string): void {
    const place = byId("verdict");
    if (typeof what === "string") place.replaceChildren(...(what ? prose(what) : []));
    else place.replaceChildren(element("strong", `is-${roles[what.grade]}`, what.grade), ": ", ...prose(what.reason));
    if (what) reveal(place);
  }
}
