// The user's files. Each is stored under a key of its own as it changes, so two
// tabs never write over each other's files, and opening one replaces no other.

import { notify } from "./dom";
import type { Desk, Switches } from "./protocol";
import { site } from "./site";
import { keep, keptKeys, recall, watchKeys } from "./storage";

export interface Program extends Switches {
  name: string;
  text: string;
}

export interface Sheet extends Program {
  /** Its key in storage. Keys sort by age. */
  readonly key: string;
  /** It is as a link or a handout gave it, so nothing is lost with it. */
  untouched: boolean;
}

const keyPrefix = "file:";

const welcome = `-- Run this, or point at any part to see its type.

let twice f x = f (f x)

let rec size xs =
  match xs with
  | [] -> 0
  | _ :: rest -> 1 + size rest

twice (\\n -> n * 2) (size ["a", "b", "c"])
`;

export const defaults: Switches = { ocaml: false, order: site.orders[0] };

function stored(key: string): Sheet | undefined {
  const { name, text, ocaml, order, untouched } = (recall(key) ?? {}) as Partial<Sheet>;
  if (!key.startsWith(keyPrefix) || typeof name !== "string" || typeof text !== "string") return undefined;
  const known = site.orders.find((one) => one === order);
  return { key, name, text, ocaml: ocaml === true, order: known ?? defaults.order, untouched: untouched === true };
}

/** Returns a name that a file can have on any system. */
function fileName(wanted: string): string {
  const name =
    wanted
      .replace(/[^\p{L}\p{N}_.' -]/gu, "")
      .replace(/^[. -]+/, "")
      .slice(0, 60)
      .trim() || "program";
  return /\.(ml|mli|mil)$/i.test(name) ? name : `${name}.ml`;
}

export class Workspace {
  sheets: Sheet[] = keptKeys()
    .sort()
    .flatMap((key) => stored(key) ?? []);
  current: Sheet;
  private snapshot?: Desk;
  private storageWorks = true;
  private readonly listeners: (() => void)[] = [];

  constructor() {
    const last = (key: unknown) => this.sheets.find((sheet) => sheet.key === key);
    this.current =
      last(recall("current", "sessionStorage")) ?? last(recall("current")) ?? this.sheets.at(-1) ?? this.fresh(welcome);
    watchKeys((key) => this.adopt(key));
  }

  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** The files as a worker sees them. It is the same object until something changes. */
  get desk(): Desk {
    const { name, ocaml, order } = this.current;
    const handouts = site.handouts.map(({ name, text }) => ({ ...defaults, name: `examples/${name}`, text }));
    const all = [...handouts, ...this.sheets, this.current];
    this.snapshot ??= {
      files: Object.fromEntries(all.map((file) => [file.name, file.text])),
      inOCaml: Object.fromEntries(all.map((file) => [file.name, file.ocaml])),
      current: name,
      ocaml,
      order,
    };
    return this.snapshot;
  }

  /** Some work is only in this page, because the browser would not store it. */
  get atRisk(): boolean {
    return (
      !this.storageWorks && this.sheets.some((sheet) => !sheet.untouched && sheet.text !== stored(sheet.key)?.text)
    );
  }

  /**
   * Shows a program, in a new file unless one already holds it. A "link" is not stored until it is
   * edited, since the address has it. It and a "handout" make way for the next of either.
   */
  open(program: Program, from: "user" | "handout" | "link"): void {
    const text = program.text.replace(/\r\n?/g, "\n");
    const holdsIt = (sheet: Sheet) =>
      sheet.text === text && sheet.ocaml === program.ocaml && sheet.order === program.order;
    let sheet = from === "user" ? undefined : this.sheets.find(holdsIt);
    if (!sheet) {
      if (from !== "user") for (const old of this.sheets.filter((other) => other.untouched)) this.remove(old);
      sheet = this.add({ ...program, text }, from !== "user");
      if (from !== "link") this.store(sheet);
    }
    this.select(sheet, from !== "link");
  }

  /** Shows a file. If it is to be remembered, the next visit starts there. */
  select(sheet: Sheet, remembered = true): void {
    this.current = sheet;
    if (remembered) this.remember();
    this.changed();
  }

  update(change: Partial<Program>): void {
    const { current } = this;
    if (change.name !== undefined) change = { ...change, name: this.unusedName(change.name, current) };
    Object.assign(current, change);
    current.untouched &&= change.text === undefined && change.name === undefined;
    this.store(current);
    this.select(current);
  }

  close(sheet: Sheet): void {
    const index = this.sheets.indexOf(sheet);
    this.remove(sheet);
    this.select(sheet === this.current ? (this.sheets[Math.max(0, index - 1)] ?? this.fresh("")) : this.current);
  }

  private fresh(text: string): Sheet {
    return this.add({ name: "program.ml", text, ...defaults }, true);
  }

  private add({ name, text, ocaml, order }: Program, untouched: boolean): Sheet {
    const key = `${keyPrefix}${Date.now()}-${Math.random().toString(36).slice(2)}`;
    const sheet = { key, name: this.unusedName(name), text, ocaml, order, untouched };
    this.sheets.push(sheet);
    return sheet;
  }

  private remove(sheet: Sheet): void {
    this.sheets = this.sheets.filter((other) => other !== sheet);
    keep(sheet.key, null);
  }

  private unusedName(wanted: string, owner?: Sheet): string {
    const first = fileName(wanted);
    let name = first;
    for (let n = 2; this.sheets.some((sheet) => sheet !== owner && sheet.name === name); n++) {
      name = first.replace(/(?=\.\w+$)/, String(n));
    }
    return name;
  }

  private store(sheet: Sheet): void {
    if (keep(sheet.key, sheet)) return;
    if (this.storageWorks) notify("This browser cannot keep your work: its storage is full or turned off. Use Save.");
    this.storageWorks = false;
  }

  private remember(): void {
    keep("current", this.current.key);
    keep("current", this.current.key, "sessionStorage");
  }

  /** Takes in what another tab has done to a file. One that it closed stays while it is shown here. */
  private adopt(key: string): void {
    if (!key.startsWith(keyPrefix)) return;
    const theirs = stored(key);
    const ours = this.sheets.find((sheet) => sheet.key === key);
    if (theirs && ours) Object.assign(ours, theirs);
    else if (theirs) this.sheets.push(theirs);
    else if (ours !== this.current) this.sheets = this.sheets.filter((sheet) => sheet !== ours);
    this.changed();
  }

  private changed(): void {
    this.snapshot = undefined;
    for (const listener of this.listeners) listener();
  }
}
