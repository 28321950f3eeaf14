// The Steps tab: the evaluation of an expression that is typed into its field, or
// else of the one at the cursor.

import type { Analyst } from "./analyst";
import { byId, messageOf, onClick, prose } from "./dom";
import { Frame } from "./frame";
import type { Range } from "./protocol";

/** The limit on steps at first, and after each Go on. A page holds all its steps, so there is a last one. */
const limits = [200, 1000, 5000] as const;

export class Steps {
  private readonly frame = new Frame(byId("steps-frame"), "The evaluation, step by step");
  private readonly field = byId<HTMLInputElement>("steps-term");
  private readonly way = byId<HTMLSelectElement>("steps-way");
  private asking = new AbortController();
  /** The field as it was last entered. */
  private term = "";
  /** What is shown: the question, how often the user has gone on, and the steps at which the page opens and stops. */
  private shown = { question: "", round: 0, start: 0, stoppedAt: 0 };

  constructor(
    private readonly analyst: Analyst,
    private readonly selection: () => Range,
  ) {
    const enter = (event: Event) => {
      event.preventDefault();
      this.term = this.field.value;
      this.takeKeys();
    };
    byId("steps-form").addEventListener("submit", enter);
    this.way.addEventListener("change", () => {
      this.term = this.field.value;
      this.refresh();
    });
    this.field.addEventListener("input", () => {
      this.frame.leaveFocus(); // a page that comes late must not take the keys from someone typing
      if (this.field.value) return;
      this.term = "";
      this.refresh();
    });
    onClick("steps-more", () => {
      this.shown = { ...this.shown, round: this.shown.round + 1, start: this.shown.stoppedAt };
      this.takeKeys();
    });
  }

  /** Brings the page up to date and gives it the focus, so that the arrows step at once. */
  takeKeys(): void {
    this.frame.focusNext();
    this.refresh();
  }

  async refresh(): Promise<void> {
    const { term, way, analyst } = this;
    const range = term.trim() ? { from: 0, to: 0 } : this.selection();
    const { name, text, ocaml, order } = analyst.workspace.current;
    const question = JSON.stringify([term, range, way.value, name, text, ocaml, order]);
    if (question !== this.shown.question) this.shown = { question, round: 0, start: 0, stoppedAt: 0 };
    const { shown } = this;
    this.asking.abort(); // an earlier question may be waiting for a definition that never ends
    this.asking = new AbortController();
    const { signal } = this.asking;
    const calls = way.value === "calls";
    const limit = limits[shown.round] ?? limits[2];
    let note = "";
    try {
      const given = { ...range, term, limit, start: shown.start, calls, strategy: calls ? "" : way.value };
      const page = await analyst.ask("steps", given, signal);
      if (!page) return;
      shown.stoppedAt = page.stoppedAt;
      this.frame.show(page.html);
    } catch (error) {
      note = messageOf(error);
      shown.stoppedAt = 0;
      this.frame.clear();
    }
    byId("steps-note").replaceChildren(...(note ? prose(note) : []));
    this.offerMore();
  }

  private offerMore(): void {
    const { round, stoppedAt } = this.shown;
    const higher = limits[round + 1];
    const advice = higher ? "" : " For more, use `:step --limit N` at the prompt.";
    byId("steps-limit").hidden = stoppedAt === 0;
    byId("steps-stopped").replaceChildren(...prose(`The first ${stoppedAt} steps.${advice}`));
    byId("steps-more").hidden = !higher;
    byId("steps-more").textContent = `Go on to ${higher}`;
  }
}
