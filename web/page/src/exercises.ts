// The exercises: the same terms and the same judge as :quiz and :answer.

import type { Analyst } from "./analyst";
import { byId, element, messageOf, onClick, paint, prose } from "./dom";
import { Frame } from "./frame";
import { coloured } from "./language";

const headlines = { right: "Right", "too specific": "Too specific", wrong: "Wrong" };

export class Exercises {
  private readonly level = byId<HTMLSelectElement>("level");
  private readonly answer = byId<HTMLInputElement>("answer");
  private readonly solution = new Frame(byId("solution"));
  private term?: string;
  /** The notation that the term was posed in, once one has been asked for. */
  private ocaml?: boolean;
  private attempted = false;
  private readonly score = { right: 0, tried: 0 };

  constructor(private readonly analyst: Analyst) {
    this.level.addEventListener("change", () => this.pose());
    onClick("next-exercise", () => this.pose().then(() => this.answer.focus()));
    onClick("no-type", () => this.judge("none"));
    onClick("show-solution", () => this.solve());
    byId("answer-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.judge(this.answer.value);
    });
  }

  /** Poses a term, unless there is one in the notation that is now chosen. */
  async start(): Promise<void> {
    if (this.ocaml !== this.analyst.workspace.current.ocaml) await this.pose();
  }

  private pose(): Promise<void> {
    const { ocaml } = this.analyst.workspace.current;
    this.ocaml = ocaml;
    return this.attempt(async () => {
      this.term = await this.analyst.call("pose", { level: Number(this.level.value) });
      this.attempted = false;
      this.answer.value = "";
      this.answer.placeholder = ocaml ? "such as 'a -> 'a list" : "such as a -> List a";
      this.solution.clear();
      byId("term").replaceChildren(paint(coloured(this.term, ocaml)));
      this.say("", "", "");
    });
  }

  private judge(text: string): Promise<void> {
    return this.attempt(async () => {
      if (!this.term) return;
      const { grade, reason } = await this.analyst.call("judge", { term: this.term, text });
      this.say(grade === "right" ? "hint" : grade === "wrong" ? "error" : "warning", headlines[grade], reason);
      this.count(grade === "right");
    });
  }

  private solve(): Promise<void> {
    return this.attempt(async () => {
      if (!this.term) return;
      this.solution.show(await this.analyst.call("solve", { term: this.term }));
      byId("solution").scrollIntoView({ block: "nearest" });
      this.count(false);
    });
  }

  /** Only the first try at a term counts. */
  private count(right: boolean): void {
    if (this.attempted) return;
    this.attempted = true;
    this.score.tried++;
    if (right) this.score.right++;
    byId("score").textContent = `${this.score.right} of ${this.score.tried} right first time`;
  }

  private async attempt(action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.say("", "", messageOf(error));
    }
  }

  private say(role: string, headline: string, reason: string): void {
    const lead = headline ? [element("strong", `is-${role}`, headline), reason && ": "] : [];
    byId("verdict").replaceChildren(...lead, ...(reason ? prose(reason) : []));
  }
}
