// Run, Stop and the prompt, over one session. As at a terminal, a line that is
// entered early waits for whoever reads next: the program, or the shell.

import { byId, download, messageOf, onClick } from "./dom";
import { Engine, Lost } from "./engine";
import { coloured, colouredMIL } from "./language";
import { Log } from "./log";
import { Prompt } from "./prompt";
import type { Report, Switches } from "./protocol";
import type { Workspace } from "./workspace";

export class Shell {
  readonly engine: Engine;
  private readonly log = new Log();
  private readonly prompt: Prompt;
  /** What has been entered, and not yet read. */
  private typed: string[] = [];
  /** An unfinished line has opened a block, which ends at ;; or an empty line. */
  private inBlock = false;
  /** The prompt is under `:set mil`. */
  private mil = false;
  private runWanted = false;
  private reading = false;
  /** The user has typed or clicked since they last gave the shell something, so the focus is theirs to move. */
  private busyElsewhere = false;
  private job?: AbortController;

  constructor(
    module: Promise<WebAssembly.Module>,
    private readonly workspace: Workspace,
  ) {
    this.engine = new Engine(module, (report) => this.receive(report));
    this.prompt = new Prompt({
      enter: (text) => {
        this.typed.push(text);
        this.busyElsewhere = false;
        this.advance();
      },
      complete: async (text) => {
        const none = { from: 0, words: [] };
        return this.job ? none : this.engine.call("tab", { text }, workspace.desk).catch(() => none);
      },
      interrupt: () => this.stop(),
      endInput: () => this.answer("", true),
      clear: () => this.log.clear(),
    });
    onClick("stop", () => this.stop());
    onClick("clear", () => this.log.clear());
    onClick("end-input", () => this.answer("", true));
    const noteActivity = () => {
      this.busyElsewhere = true;
    };
    for (const type of ["keydown", "beforeinput", "pointerdown"]) addEventListener(type, noteActivity, true);
    addEventListener("blur", noteActivity); // as after a click in a frame, whose keys this page does not see
    workspace.subscribe(() => this.showState());
    this.showState();
  }

  /** Runs the current file, after stopping whatever is running. */
  run(): void {
    this.stop();
    this.runWanted = true;
    this.busyElsewhere = false;
    this.advance();
  }

  stop(): void {
    this.typed = [];
    this.runWanted = this.inBlock = false;
    this.job?.abort();
  }

  private async advance(): Promise<void> {
    if (this.reading && this.typed.length > 0) {
      const [line = "", ...rest] = this.typed.shift()?.split("\n") ?? [];
      this.typed.unshift(...rest);
      this.answer(line, false);
    }
    if (this.job || (!this.runWanted && this.typed.length === 0)) return;
    this.job = new AbortController();
    const { signal } = this.job;
    this.showState();
    try {
      await (this.runWanted ? this.runFile(signal) : this.takeInput(signal));
    } catch (error) {
      this.fail(error, signal.aborted);
    }
    this.job = undefined;
    this.reading = false;
    this.showState();
    this.advance();
  }

  private async runFile(signal: AbortSignal): Promise<void> {
    const { desk } = this.workspace;
    this.runWanted = false;
    this.log.line({ text: desk.current, role: "heading" });
    await this.engine.call("run", { columns: this.log.columns }, desk, signal);
  }

  private async takeInput(signal: AbortSignal): Promise<void> {
    const { desk, current } = this.workspace;
    const entered = this.typed.shift() ?? "";
    const text = entered.trimEnd();
    this.inBlock &&= entered.includes("\n");
    if (text === "") return;
    if (await this.engine.call("incomplete", { text: entered, inBlock: this.inBlock }, desk, signal)) {
      this.inBlock = true;
      if (this.typed.length > 0) this.typed[0] = `${entered}\n${this.typed[0]}`;
      else this.askForMore(entered, desk);
      return;
    }
    this.inBlock = false;
    this.prompt.remember(text);
    this.echo(text, desk);
    const { mil, ...after } = await this.engine.call("submit", { text, columns: this.log.columns }, desk, signal);
    this.mil = mil;
    const switched = after.ocaml !== desk.ocaml || after.order !== desk.order;
    if (switched && current === this.workspace.current) this.workspace.update(after);
  }

  /** Gives an unfinished input back to the prompt, and says so, or it would seem to be running. */
  private askForMore(entered: string, { ocaml }: Switches): void {
    this.prompt.text = `${entered}\n${this.prompt.text}`;
    const wanted = ocaml && !this.mil ? ";; to end the phrase" : "the rest of the input";
    this.prompt.remark(`Waiting for ${wanted}. Enter on an empty line runs it as it is.`);
  }

  private echo(text: string, { ocaml }: Switches): void {
    const command = text.match(/^\s*:[a-z?]+( +--.*)?/)?.[0] ?? "";
    const rest = text.slice(command.length).replaceAll("\n", "\n      ");
    const code = this.mil ? colouredMIL(rest) : coloured(rest, ocaml);
    this.log.line({ text: "Poly> ", role: "related" }, { text: command, role: "keyword" }, ...code);
  }

  private answer(line: string, ended: boolean): void {
    if (!this.reading) return;
    this.reading = false;
    this.log.write([{ text: `${line}\n`, role: "input" }]);
    this.engine.send({ input: { line, ended } });
    this.showState();
  }

  private receive(report: Report): void {
    switch (report.kind) {
      case "output":
        this.log.write(report.pieces);
        break;
      case "file":
        download(report.name, report.text);
        break;
      case "reading":
        this.reading = true;
        this.showState();
        if (this.typed.length === 0 && !this.busyElsewhere) this.prompt.focus();
        this.advance();
    }
  }

  private fail(error: unknown, stopped: boolean): void {
    const cause = error instanceof Lost ? `poly failed: ${error.message}` : messageOf(error);
    this.log.line({ text: "error: ", role: "error" }, { text: stopped ? "interrupted" : cause, role: "program" });
    if (error instanceof Lost) {
      this.mil = false;
      this.log.line({ text: "The session had to start again, without its definitions.", role: "faint" });
    }
  }

  private showState(): void {
    const busy = this.job !== undefined;
    const stop = byId<HTMLButtonElement>("stop");
    if (!busy && document.activeElement === stop) byId("run").focus(); // a disabled button would drop the focus
    stop.disabled = !busy;
    byId("end-input").hidden = !this.reading;
    byId("activity").textContent = this.reading ? "Waiting for input" : busy ? "Running" : "";
    if (this.reading) this.prompt.label("Input>", "a line for the program");
    else if (this.mil) this.prompt.label("Poly>", "MIL, or :set poly");
    else
      this.prompt.label("Poly>", this.workspace.current.ocaml ? "a phrase and ;; or :help" : "an expression, or :help");
  }
}
