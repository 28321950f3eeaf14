// The lesson. The builder writes docs/lesson.md into the page, with a form for each
// input. They run in a session of their own, which the user's files and switches do not reach.

import { byId, download, element, messageOf, onClick, paint } from "./dom";
import { Engine, Lost } from "./engine";
import { columnsOf } from "./log";
import type { Desk, Piece, Report } from "./protocol";
import { keep, recall } from "./storage";
import { defaults } from "./workspace";

interface Input {
  /** Where an edit of it is stored. That goes by its text, so it outlasts a change to the rest of the lesson. */
  key: string;
  form: HTMLFormElement;
  box: HTMLTextAreaElement;
  output: HTMLElement;
}

/** A terminal of unknown width is taken to have this many. With as many, the output is the manual's. */
const usualColumns = 100;
/** The most characters that one input shows. */
const capacity = 50_000;

const emptyDesk: Desk = { files: {}, inOCaml: {}, current: "", ...defaults };

function findInputs(): Input[] {
  const forms = [...byId("lesson").querySelectorAll("form")];
  const boxes = [...byId("lesson").querySelectorAll("textarea")];
  return forms.flatMap((form, i) => {
    const box = boxes[i];
    if (!box) return [];
    const repeats = boxes.slice(0, i).filter((earlier) => earlier.defaultValue === box.defaultValue).length;
    return { key: `lesson:${repeats}:${box.defaultValue}`, form, box, output: form.lastElementChild as HTMLElement };
  });
}

export class Lesson {
  private readonly inputs = findInputs();
  private readonly engine: Engine;
  private desk = emptyDesk;
  /** How many inputs, from the first on, the session has been given. */
  private reached = 0;
  private queue = Promise.resolve();
  private stopper = new AbortController();
  /** The input that is running, and how much more it may show. */
  private running?: { input: Input; room: number };

  constructor(module: Promise<WebAssembly.Module>) {
    this.engine = new Engine(module, (report) => this.receive(report));
    for (const input of this.inputs) this.connect(input);
    byId("lesson").addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || !this.running) return;
      event.preventDefault();
      this.stop();
    });
    byId("lesson").addEventListener("focusin", () => this.engine.start().catch(() => {})); // an input will say why not
    onClick("restart-lesson", () => this.restart());
  }

  private connect(input: Input): void {
    const { key, form, box } = input;
    const edited = recall(key);
    if (typeof edited === "string") box.value = edited;
    const undo = form.querySelector<HTMLElement>("[type=reset]");
    const fit = () => {
      box.rows = box.value.split("\n").length;
      if (undo) undo.hidden = box.value === box.defaultValue;
    };
    const changed = () => {
      keep(key, box.value === box.defaultValue ? null : box.value);
      input.output.replaceChildren(); // it belongs to other text
      fit();
    };
    fit();
    box.addEventListener("input", changed);
    form.addEventListener("reset", () => {
      box.value = box.defaultValue;
      changed();
      box.focus();
    });
    // As at the prompt, Enter is known by what it would insert.
    let shifted = false;
    box.addEventListener("keydown", (event) => {
      shifted = event.shiftKey;
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault(); // or it would run the file
      form.requestSubmit();
    });
    box.addEventListener("beforeinput", (event) => {
      if (event.inputType !== "insertLineBreak" || shifted) return;
      event.preventDefault();
      form.requestSubmit();
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (form.ariaBusy === "true") this.stop();
      else this.ask(input);
    });
  }

  /** Runs an input, after the earlier ones that have not been run, since it may use what they define. */
  private ask(input: Input): void {
    const { signal } = this.stopper;
    showBusy(input, true);
    this.queue = this.queue.then(async () => {
      const skipped = this.inputs.slice(this.reached, this.inputs.indexOf(input));
      for (const next of [...skipped, input]) if (!signal.aborted) await this.run(next, signal);
      showBusy(input, false);
      if (!input.form.contains(document.activeElement)) return;
      for (const part of [input.output, input.box]) part.scrollIntoView({ block: "nearest" });
    });
  }

  private async run(input: Input, signal: AbortSignal): Promise<void> {
    const room = columnsOf(input.form);
    const given = { text: input.box.value, columns: room < usualColumns ? room : 0 };
    input.output.replaceChildren();
    this.running = { input, room: capacity };
    this.reached = Math.max(this.reached, this.inputs.indexOf(input) + 1);
    try {
      const { ocaml, order } = await this.engine.call("submit", given, this.desk, signal);
      this.desk = { ...this.desk, ocaml, order };
    } catch (error) {
      this.show([{ text: "error: ", role: "error" }, { text: signal.aborted ? "interrupted" : messageOf(error) }]);
      if (error instanceof Lost) {
        this.stop();
        this.forgetSession();
      }
    }
    this.running = undefined;
  }

  private receive(report: Report): void {
    if (report.kind === "output") this.show(report.pieces);
    if (report.kind === "file") download(report.name, report.text);
    if (report.kind === "reading") this.engine.send({ input: { line: "", ended: true } });
  }

  private show(pieces: Piece[]): void {
    const { running } = this;
    for (const { text, role } of pieces) {
      if (!running || running.room < 0) return;
      running.input.output.append(paint([{ text: text.slice(0, running.room), role }]));
      running.room -= text.length;
      if (running.room < 0) running.input.output.append(element("p", "cut", "The rest has been cut."));
    }
  }

  private stop(): void {
    this.stopper.abort();
    this.stopper = new AbortController();
  }

  /** Starts a new session. What the student has typed stays. */
  private restart(): void {
    this.stop();
    this.queue = this.queue.then(async () => {
      await this.engine.call("submit", { text: ":quit", columns: 0 }, this.desk).catch(() => {}); // then it has ended anyway
      this.forgetSession();
      for (const { output } of this.inputs) output.replaceChildren();
    });
  }

  private forgetSession(): void {
    this.reached = 0;
    this.desk = emptyDesk;
  }
}

function showBusy({ form }: Input, busy: boolean): void {
  form.ariaBusy = String(busy);
  form.querySelector("[type=submit]")?.replaceChildren(busy ? "Stop" : "Run");
}
