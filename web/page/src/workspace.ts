// The user's files. Each is stored under a key of its own as it changes, so two
// tabs never write over each other's files, and opening one replaces no other.

import { notify } from "./dom";
import { clash, fileName, folderOf, unusedName } from "./names";
import type { Desk, Switches } from "./protocol";
import { site } from "./site";
import { concede, keep, keptKeys, recall, watchKeys } from "./storage";

export interface Program extends Switches {
  name: string;
  text: string;
}

export interface Sheet extends Program {
  /** Its key in storage. Keys sort by age. */
  key: string;
  /** It is as a link or a handout gave it, so nothing is lost with it. */
  untouched: boolean;
  /** When the user removed it, as Date.now gives it. It can still be brought back. */
  removed?: number;
}

const keyPrefix = "file:";

/** It reads the same in both notations, so the switch can be tried on it. */
const welcome = `(* Run this, or point at any part to see its type. *)

let twice f x = f (f x)

let rec size xs =
  match xs with
  | [] -> 0
  | _ :: rest -> 1 + size rest

let answer = twice (fun n -> n * 2) (size ["a"; "b"; "c"])
`;

export const defaults: Switches = { ocaml: false, order: site.orders[0] };

/** Returns the program in a value that was stored, unless that is damaged. */
export function programOf(value: unknown): Program | undefined {
  const { name, text, ocaml, order } = (value ?? {}) as Partial<Program>;
  if (typeof name !== "string" || typeof text !== "string") return undefined;
  return { name, text, ocaml: ocaml === true, order: site.orders.find((one) => one === order) ?? defaults.order };
}

function stored(key: string): Sheet | undefined {
  const value = key.startsWith(keyPrefix) ? (recall(key) as Partial<Sheet>) : {};
  const program = programOf(value);
  return (
    program && { ...program, key, untouched: value.untouched === true, removed: Number(value.removed) || undefined }
  );
}

let lastTime = 0;

function newKey(): string {
  lastTime = Math.max(lastTime + 1, Date.now());
  return `${keyPrefix}${lastTime}-${Math.random().toString(36).slice(2)}`;
}

/** The editor has only one kind of line break. */
const asEdited = (program: Program): Program => ({ ...program, text: program.text.replace(/\r\n?/g, "\n") });

const holds = (sheet: Sheet, { text, ocaml, order }: Program): boolean =>
  sheet.text === text && sheet.ocaml === ocaml && sheet.order === order;

export class Workspace {
  private all: Sheet[] = keptKeys()
    .sort()
    .flatMap((key) => stored(key) ?? []);
  current: Sheet;
  private snapshot?: Desk;
  private readonly listeners: (() => void)[] = [];

  constructor() {
    const last = (key: unknown) => this.sheets.find((sheet) => sheet.key === key);
    this.current =
      last(recall("current", "sessionStorage")) ?? last(recall("current")) ?? this.sheets.at(-1) ?? this.fresh(welcome);
    this.separateNames();
    watchKeys((key) => this.adopt(key));
  }

  get sheets(): Sheet[] {
    return this.all.filter((sheet) => !sheet.removed);
  }

  /** The files that can be brought back, with the one removed last at the front. */
  get removed(): Sheet[] {
    return this.all.filter((sheet) => sheet.removed).sort((a, b) => Number(b.removed) - Number(a.removed));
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

  /**
   * Shows a program, in a new file unless one already holds it. A "link" is not stored until it is
   * edited, since the address has it. It and a "handout" make way for the next of either.
   */
  open(given: Program, from: "user" | "handout" | "link"): void {
    const program = asEdited(given);
    let sheet = from === "user" ? undefined : this.sheets.find((other) => holds(other, program));
    if (!sheet) {
      if (from !== "user") this.makeWay();
      sheet = this.add(program, from !== "user");
      if (from !== "link") keep(sheet.key, sheet);
    }
    this.select(sheet, from !== "link");
  }

  /**
   * Opens files that use each other, and shows the first. They must keep their names. So if the user
   * has another file of one of those names, they all go into a folder, which is returned.
   */
  openTogether(given: Program[], folderName: string): string {
    this.makeWay();
    const namesake = ({ name }: Program) => this.sheets.find((sheet) => clash(sheet.name, name));
    const fits = (program: Program) => this.sheets.every((s) => !clash(s.name, program.name) || holds(s, program));
    const within = (folder: string) => given.map((one) => ({ ...asEdited(one), name: folder + fileName(one.name) }));
    const opened = (folder: string) => within(folder).every((program) => namesake(program) && fits(program));
    let folder = this.sheets.map(({ name }) => folderOf(name)).find(opened) ?? "";
    for (let n = 1; !within(folder).every(fits); n++) folder = `${folderName}${n > 1 ? n : ""}/`;
    const sheets = within(folder).map((program) => (fits(program) && namesake(program)) || this.add(program, false));
    for (const sheet of sheets) keep(sheet.key, sheet);
    this.select(sheets[0] ?? this.sheets[0] ?? this.fresh(""));
    return folder;
  }

  /**
   * Opens the programs of an embedded editor, and shows the first. Where the user has
   * worked on one, that work is opened instead. It returns the programs by their files' names.
   */
  provide(given: Program[]): Map<string, Program> {
    this.makeWay();
    const programs = new Map(given.map((program) => [fileName(program.name), asEdited(program)]));
    const sheets = [...programs].map(
      ([name, program]) => this.sheets.find((sheet) => sheet.name === name) ?? this.add(program, true),
    );
    this.select(sheets[0] ?? this.fresh(""), false);
    return programs;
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
    keep(current.key, current);
    this.select(current);
  }

  /** Stores a file that came from a link, once the address no longer has it. */
  retain(sheet: Sheet): void {
    if (this.all.includes(sheet)) keep(sheet.key, sheet);
  }

  /** Removes a file. Unless it is blank, it stays in storage, to be brought back. */
  close(sheet: Sheet): void {
    const index = this.sheets.indexOf(sheet);
    sheet.removed = Date.now();
    if (sheet.text.trim() === "") this.drop(sheet);
    else keep(sheet.key, sheet);
    this.select(sheet === this.current ? (this.sheets[Math.max(0, index - 1)] ?? this.fresh("")) : this.current);
  }

  bringBack(sheet: Sheet): void {
    for (const other of this.sheets) if (other.untouched && clash(other.name, sheet.name)) this.drop(other);
    Object.assign(sheet, { name: this.unusedName(sheet.name), untouched: false, removed: undefined });
    keep(sheet.key, sheet);
    this.select(sheet);
  }

  /** Deletes a removed file for good. */
  erase(sheet: Sheet): void {
    this.drop(sheet);
    this.changed();
  }

  private fresh(text: string): Sheet {
    return this.add({ name: "program.ml", text, ...defaults }, true);
  }

  private add({ name, text, ocaml, order }: Program, untouched: boolean): Sheet {
    const sheet = { key: newKey(), name: this.unusedName(name), text, ocaml, order, untouched };
    this.all.push(sheet);
    return sheet;
  }

  private drop(sheet: Sheet): void {
    this.all = this.all.filter((other) => other !== sheet);
    keep(sheet.key, null);
  }

  private makeWay(): void {
    for (const sheet of this.sheets) if (sheet.untouched) this.drop(sheet);
  }

  private unusedName(wanted: string, owner?: Sheet): string {
    const taken = this.sheets.filter((sheet) => sheet !== owner).map(({ name }) => name);
    return unusedName(wanted, taken);
  }

  /** Two tabs can each make a program.ml. The older work keeps the name, so that both tabs agree. */
  private separateNames(): void {
    const ranked = this.sheets.sort((a, b) => Number(a.untouched) - Number(b.untouched) || (a.key < b.key ? -1 : 1));
    for (const [i, sheet] of ranked.entries()) {
      if (ranked.findIndex(({ name }) => name === sheet.name) < i) sheet.name = this.unusedName(sheet.name, sheet);
    }
  }

  private remember(): void {
    keep("current", this.current.key);
    keep("current", this.current.key, "sessionStorage");
  }

  /** Takes in what another tab has done to a file. One that it removed stays while it is shown here. */
  private adopt(key: string): void {
    if (!key.startsWith(keyPrefix)) return;
    const ours = this.all.find((sheet) => sheet.key === key);
    const contested = concede(key);
    const theirs = stored(key);
    if (ours && contested) this.keepBoth(ours, theirs);
    else if (ours === this.current && (!theirs || theirs.removed)) return;
    else if (theirs && ours) Object.assign(ours, theirs);
    else if (theirs) this.all.push(theirs);
    else this.all = this.all.filter((sheet) => sheet !== ours);
    this.separateNames();
    this.changed();
  }

  /** Makes a new file of text that could not be stored, since another tab has changed the old one. */
  private keepBoth(ours: Sheet, theirs?: Sheet): void {
    if (theirs) this.all.splice(this.all.indexOf(ours), 0, theirs);
    const { name } = ours;
    Object.assign(ours, { key: newKey(), name: this.unusedName(name, ours) });
    keep(ours.key, ours);
    this.remember();
    notify(`Another tab has changed \`${name}\`. What you wrote here is kept as \`${ours.name}\`.`);
  }

  private changed(): void {
    this.snapshot = undefined;
    for (const listener of this.listeners) listener();
  }
}
