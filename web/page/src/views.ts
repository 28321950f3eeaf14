// The views beside the editor. Only the one that shows is kept up to date. On a
// narrow screen or a projector the program is a view too, and they take turns.

import type { Analyst } from "./analyst";
import { byId, messageOf, onClick, prose } from "./dom";
import { assignment } from "./embed";
import { embedding } from "./embedding";
import { Exercises } from "./exercises";
import { Frame } from "./frame";
import { showListing } from "./listing";
import { connectPresenting, isPresenting } from "./present";
import type { Range } from "./protocol";
import { Steps } from "./steps";

const names = ["program", "explain", "steps", "mil", "optimised", "exercises", "lesson"] as const;
type Name = (typeof names)[number];

/** The same query as in style/narrow.css. */
const narrow = matchMedia("(width < 860px)");
const takingTurns = () => narrow.matches || isPresenting();

export class Views {
  private shown: Name = "program";
  private readonly frame = new Frame(byId("explain-frame"));
  private readonly exercises: Exercises;
  private readonly steps: Steps;

  constructor(
    private readonly analyst: Analyst,
    private readonly selection: () => Range,
  ) {
    this.exercises = new Exercises(byId("exercises"), {
      call: (method, given) => analyst.call(method, given),
      notation: () => (analyst.workspace.current.ocaml ? "ocaml" : "poly"),
      storageKey: "exercises",
      assignment,
    });
    this.steps = new Steps(analyst, selection);
    let { current } = analyst.workspace;
    analyst.workspace.subscribe(() => {
      if (current !== analyst.workspace.current) this.frame.clear(); // it explains another file
      current = analyst.workspace.current;
    });
    for (const name of names) onClick(`${name}-tab`, () => this.show(name));
    for (const id of ["explain-tab", "steps-tab", "maximise"]) onClick(id, () => this.takeKeys());
    onClick("rewrites", () => this.refresh());
    byId("view-tabs").addEventListener("keydown", (event) => this.moveAmongTabs(event));
    onClick("maximise", () => this.maximise(!document.body.classList.contains("maximised")));
    connectPresenting(() => {
      this.maximise(false);
      if (!takingTurns() && this.shown === "program") this.show("explain");
    });
    narrow.addEventListener("change", () => this.fitScreen());
    this.fitScreen();
    onClick("take-lesson", () => this.showLesson());
    // After that click the event comes late, and must not take the focus back.
    addEventListener("hashchange", () => location.hash === "#lesson" && this.shown !== "lesson" && this.showLesson());
    if (location.hash === "#lesson") this.showLesson();
  }

  /** Makes sure that the editor and the output can be seen. */
  showProgram(): void {
    this.maximise(false);
    if (takingTurns()) this.show("program");
  }

  /** Brings the view up to date. If it cannot be, a note says why, and the last explanation stays under that. */
  async refresh(): Promise<void> {
    const name = this.shown;
    if (name === "program" || name === "lesson") return;
    if (name === "exercises") return this.exercises.start();
    if (name === "steps") return this.steps.refresh();
    let note = "";
    try {
      if (!(await (name === "explain" ? this.explain() : showListing(name, this.analyst, this.selection())))) return;
    } catch (error) {
      note = messageOf(error);
      if (name !== "explain") for (const part of ["text", "legend"]) byId(`${name}-${part}`).replaceChildren();
    }
    byId(`${name}-note`).replaceChildren(...(note ? prose(note) : []));
  }

  /** Gives the focus to the page on show, so that the arrows step at once. */
  private takeKeys(): void {
    if (this.shown === "steps") this.steps.takeKeys();
    if (this.shown !== "explain") return;
    this.frame.focusNext();
    this.refresh();
  }

  private async explain(): Promise<boolean> {
    const html = await this.analyst.ask("explain", this.selection());
    if (html) this.frame.show(html);
    return html !== undefined;
  }

  private show(name: Name): void {
    if (embedding) name = assignment ? "exercises" : "program"; // an iframe has just the one view
    this.shown = name;
    document.body.dataset.view = name;
    for (const other of names) {
      const tab = byId(`${other}-tab`);
      tab.setAttribute("aria-selected", String(other === name));
      tab.tabIndex = other === name ? 0 : -1;
      if (other !== "program") byId(other).hidden = other !== name;
    }
    this.refresh();
  }

  private showLesson(): void {
    this.show("lesson");
    byId("lesson").focus();
  }

  private fitScreen(): void {
    this.maximise(false);
    if (narrow.matches) this.show("program");
    else if (this.shown === "program" && !isPresenting()) this.show("explain");
  }

  private maximise(wanted: boolean): void {
    document.body.classList.toggle("maximised", wanted);
    byId("maximise").setAttribute("aria-pressed", String(wanted));
  }

  private moveAmongTabs(event: KeyboardEvent): void {
    const offered = names.slice(takingTurns() ? 0 : 1);
    const at = offered.indexOf(this.shown);
    const moves: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
    const to = moves[event.key];
    const name = to === undefined ? undefined : offered.at(to % offered.length);
    if (!name) return;
    event.preventDefault();
    this.show(name);
    byId(`${name}-tab`).focus();
  }
}
