// The box that inputs are typed in: its keys, its history and its completion.

import { byId } from "./dom";
import { keep, recall } from "./storage";

const historyLength = 500;

export interface PromptActions {
  enter(text: string): void;
  /** Returns the words that could replace a text from an offset on. */
  complete(before: string): Promise<{ from: number; words: string[] }>;
  interrupt(): void;
  endInput(): void;
  clear(): void;
}

function storedHistory(): string[] {
  const entries = recall("history");
  return Array.isArray(entries) ? entries.filter((entry) => typeof entry === "string") : [];
}

function commonPrefix(words: string[]): string {
  let prefix = words[0] ?? "";
  for (const word of words) while (!word.startsWith(prefix)) prefix = prefix.slice(0, -1);
  return prefix;
}

export class Prompt {
  private readonly box = byId<HTMLTextAreaElement>("input");
  private history = storedHistory();
  /** How many entries back the box is showing; at 0 it shows the draft. */
  private back = 0;
  private draft = "";

  constructor(private readonly actions: PromptActions) {
    let shifted = false;
    this.box.addEventListener("keydown", (event) => {
      shifted = event.shiftKey;
      if (!event.isComposing && this.press(event)) event.preventDefault();
    });
    // Enter is known by what it would insert, since a phone's keyboard may not name its keys.
    this.box.addEventListener("beforeinput", (event) => {
      if (event.inputType !== "insertLineBreak" || shifted) return;
      event.preventDefault();
      this.enter();
    });
    this.box.addEventListener("input", () => this.changed());
    byId("prompt").addEventListener("submit", (event) => {
      event.preventDefault();
      this.enter();
    });
  }

  get text(): string {
    return this.box.value;
  }

  set text(text: string) {
    this.box.value = text;
    this.changed();
  }

  /** Says what the box is for just now. */
  label(sign: string, hint: string): void {
    byId("prompt-sign").textContent = sign;
    this.box.placeholder = hint;
  }

  /** Shows a remark above the box, until its text changes. */
  remark(text: string): void {
    byId("choices").textContent = text;
  }

  focus(): void {
    this.box.focus();
  }

  remember(entry: string): void {
    if (entry === this.history.at(-1) || entry.length > 10_000) return;
    this.history = [...this.history, entry].slice(-historyLength);
    keep("history", [...storedHistory(), entry].slice(-historyLength)); // other tabs add to it too
  }

  /** Acts on a key, and reports whether it was the prompt's. */
  private press({ key, ctrlKey, shiftKey, altKey, metaKey }: KeyboardEvent): boolean {
    const { value, selectionStart, selectionEnd } = this.box;
    const before = value.slice(0, selectionStart);
    const held = `${ctrlKey ? "Ctrl-" : ""}${altKey ? "Alt-" : ""}${shiftKey ? "Shift-" : ""}${metaKey ? "Meta-" : ""}`;
    switch (held + key) {
      case "Alt-Enter":
        this.replace(selectionStart, selectionEnd, "\n");
        return true;
      case "ArrowUp":
        return !before.includes("\n") && this.browse(1);
      case "ArrowDown":
        return !value.includes("\n", selectionEnd) && this.browse(-1);
      case "Tab": // with no word to complete, or with the choices already listed, it moves on
        if (!/(\S|^:\w+ )$/.test(before) || byId("choices").hasChildNodes()) return false;
        this.complete(before);
        return true;
      case "Ctrl-c":
        if (selectionStart !== selectionEnd) return false;
        this.text = "";
        this.actions.interrupt();
        return true;
      case "Ctrl-d":
        if (value === "") this.actions.endInput();
        return value === "";
      case "Ctrl-l":
        this.actions.clear();
        return true;
    }
    return false;
  }

  private enter(): void {
    const { text } = this;
    this.text = "";
    this.back = 0;
    this.actions.enter(text);
  }

  private browse(step: number): boolean {
    const back = this.back + step;
    if (back < 0 || back > this.history.length) return false;
    if (this.back === 0) this.draft = this.text;
    this.back = back;
    this.text = this.history[this.history.length - back] ?? this.draft;
    return true;
  }

  private async complete(before: string): Promise<void> {
    const asked = this.text;
    const { from, words } = await this.actions.complete(before);
    if (this.text !== asked) return;
    const prefix = commonPrefix(words);
    if (prefix.length > before.length - from) this.replace(from, before.length, prefix);
    else this.remark(words.slice(0, 200).join("  ") || "No completions");
  }

  private replace(from: number, to: number, text: string): void {
    this.box.setRangeText(text, from, to, "end");
    this.changed();
  }

  private changed(): void {
    this.box.rows = Math.min(8, this.text.split("\n", 8).length);
    byId("choices").replaceChildren();
  }
}
