// Shows a position of a guided exercise, and reads the student's next move. It serves
// every kind, since the position lists what can be picked, the rules, and the blanks of each.

import { byId, element, paint, prose, reveal } from "./dom";
import { coloured, withWholeArrows } from "./language";
import type { Choice, Move, Piece, Position } from "./protocol";

export class PositionView {
  private readonly form = byId<HTMLFormElement>("move-form");
  private readonly lines = byId("lines");
  private readonly part = byId<HTMLSelectElement>("part");
  private readonly rule = byId<HTMLSelectElement>("rule");
  private readonly blanks = byId("blanks");
  private position?: Position;
  /** The element of each choice. */
  private parts: HTMLElement[] = [];

  constructor(play: (move: Move) => void) {
    this.part.addEventListener("change", () => this.pick(this.part.selectedIndex));
    this.rule.addEventListener("change", () => this.drawBlanks());
    this.lines.addEventListener("click", ({ target }) => this.pickAt(target as Node));
    this.form.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.target instanceof HTMLSelectElement)) return;
      event.preventDefault();
      this.goOn();
    });
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      const filled = [...this.blanks.querySelectorAll("input")].map(({ value }) => value);
      play({ choice: this.part.selectedIndex, rule: this.rule.value, filled });
    });
  }

  show(position: Position, ocaml: boolean): void {
    const { lines, choices, rules } = position;
    this.position = position;
    this.parts = [];
    const items = lines.map(({ text, depth, rule }, line) => {
      const code = element("code", "");
      this.fill(code, withWholeArrows(colouredLine(text, ocaml)), line);
      const item = element("li", "", code, rule && element("span", "rule", rule));
      item.style.setProperty("--depth", String(depth));
      return item;
    });
    this.lines.replaceChildren(...items);
    this.lines.scrollTop = this.lines.scrollHeight;
    byId("move-prompt").replaceChildren(...prose(position.prompt));
    byId("move").hidden = position.done;

    const texts = choices.map(({ line, from, to }) => [...(lines[line]?.text ?? "")].slice(from, to).join(""));
    this.part.replaceChildren(...numberRepeats(texts.map(withoutContext)).map((text) => new Option(text)));
    this.rule.replaceChildren(new Option("Rule…", ""), ...rules.map(({ name }) => new Option(name)));
    this.rule.hidden = this.rule.disabled = rules.length === 0;
    this.drawBlanks();
    this.pick(0);
  }

  /** Gives the keys to where a move starts. With rules, the first part is as good as any. */
  focus(): void {
    const menu = this.rule.hidden ? this.part : this.rule;
    menu.focus({ preventScroll: true }); // it would centre the menu, and push the lines out of sight
    menu.scrollIntoView({ block: "nearest" });
  }

  /** Enter in a menu goes to what the move still lacks, or else makes it. */
  private goOn(): void {
    const lacking = this.form.querySelector<HTMLElement>(":invalid");
    if (lacking && lacking !== document.activeElement) lacking.focus();
    else this.form.requestSubmit();
  }

  /** Writes a line, with an element around each of its choices. */
  private fill(code: HTMLElement, pieces: Piece[], line: number): void {
    const characters = pieces.flatMap(({ text, role }) => [...text].map((text) => ({ text, role })));
    const choices = (this.position?.choices ?? [])
      .map((choice, index) => ({ ...choice, index }))
      .filter((choice) => choice.line === line)
      .sort((a, b) => a.from - b.from || b.to - a.to);
    const write = (holder: HTMLElement, { from, to }: Omit<Choice, "line">) => {
      for (let next = choices[0]; next && next.from < to; next = choices[0]) {
        choices.shift();
        const part = element("span", "part");
        holder.append(paint(joined(characters.slice(from, next.from))), part);
        this.parts[next.index] = part;
        write(part, next);
        from = next.to;
      }
      holder.append(paint(joined(characters.slice(from, to))));
    };
    write(code, { from: 0, to: characters.length });
  }

  /** A click picks the smallest part there, and each further click the one around that. */
  private pickAt(target: Node): void {
    const around: number[] = [];
    for (let node: Node | null = target; node; node = node.parentNode) {
      const index = this.parts.indexOf(node as HTMLElement);
      if (index >= 0) around.push(index);
    }
    const next = around[(around.indexOf(this.part.selectedIndex) + 1) % around.length];
    if (next === undefined) return;
    this.pick(next);
    this.focus();
  }

  private pick(index: number): void {
    this.part.selectedIndex = index;
    for (const [i, part] of this.parts.entries()) part.classList.toggle("picked", i === index);
    reveal(this.parts[index]);
  }

  private drawBlanks(): void {
    const labels = this.position?.rules.find(({ name }) => name === this.rule.value)?.blanks ?? [];
    const fields = labels.map((label) => {
      const input = element("input", "");
      Object.assign(input, { required: true, spellcheck: false, autocomplete: "off", autocapitalize: "off" });
      input.setAttribute("autocorrect", "off");
      return element("label", "", element("span", "", ...prose(label)), input);
    });
    this.blanks.replaceChildren(...fields);
  }
}

/** The goals of a derivation have much the same context, which would fill the menu and hide how they differ. */
const withoutContext = (text: string): string => text.replace(/^[^"]+?⊢/, "… ⊢");

/** For the same reason, a context is faint. */
function colouredLine(text: string, ocaml: boolean): Piece[] {
  const context = text.match(/^[^"]+?(?=⊢)/)?.[0] ?? "";
  return [{ text: context, role: "faint" }, ...coloured(text.slice(context.length), ocaml)];
}

/** Joins neighbours that have the same role. */
function joined(pieces: Piece[]): Piece[] {
  const runs: Piece[] = [];
  for (const piece of pieces) {
    const last = runs.at(-1);
    if (last && last.role === piece.role) last.text += piece.text;
    else runs.push({ ...piece });
  }
  return runs;
}

/** Tells equal texts apart, for those who cannot see which is marked. */
function numberRepeats(texts: string[]): string[] {
  return texts.map((text, i) => {
    const count = (some: string[]) => some.filter((other) => other === text).length;
    return count(texts) > 1 ? `${text}  (${count(texts.slice(0, i + 1))} of ${count(texts)})` : text;
  });
}
