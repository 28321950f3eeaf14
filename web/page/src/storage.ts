// What the browser keeps between visits. It may refuse to, be full, or be cleared
// while the page is open, and what it holds may be damaged. So the page has its own
// copy of every value, and writes again whatever the browser lacks.

import { embedding } from "./embedding";

/** No prefix may begin with another, or the two would see each other's keys. */
const prefix = embedding?.storagePrefix ?? "poly:";

/** "localStorage" is shared by the browser's tabs, and "sessionStorage" is this tab's. */
type Area = "localStorage" | "sessionStorage";

/** A value is removed by storing this. If its key went too, other tabs would write it back. */
const nothing = "null";

/** The page's copy of one value, as JSON. */
interface Entry {
  wanted: string;
  /** What the browser held when the page last looked. */
  stored: string;
  /** Another tab has stored work over work that this one could not store. Neither may replace the other. */
  contested: boolean;
}

const entries = new Map<string, Entry>();
const keyWatchers: ((key: string) => void)[] = [];
const savingWatchers: (() => void)[] = [];

/** Files and exercises are work. The rest, such as the theme, can be lost without harm. */
export const isWork = (key: string): boolean => /^(file:|exercises)/.test(key);

/** Does something that the browser may refuse. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function browserKeys(): string[] {
  const all = attempt(() => Object.keys(localStorage)) ?? [];
  return all.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
}

function entryOf(key: string): Entry {
  const entry = entries.get(key) ?? { wanted: nothing, stored: nothing, contested: false };
  entries.set(key, entry);
  return entry;
}

function write(key: string, entry: Entry): void {
  if (entry.wanted === entry.stored || entry.contested) return;
  attempt(() => {
    localStorage.setItem(prefix + key, entry.wanted);
    entry.stored = entry.wanted;
  });
}

/** Takes in what other tabs have stored under some keys, and stores what is missing. */
function reconcile(keys = [...browserKeys(), ...entries.keys()]): void {
  for (const key of new Set(keys)) {
    const entry = entryOf(key);
    const found = attempt(() => localStorage.getItem(prefix + key));
    const isNews = typeof found === "string" && found !== entry.stored && found !== entry.wanted;
    if (isNews) {
      entry.contested = isWork(key) && entry.wanted !== entry.stored;
      if (!entry.contested) entry.wanted = found;
    }
    entry.stored = found ?? nothing;
    write(key, entry);
    if (isNews) for (const watcher of keyWatchers) watcher(key);
  }
  for (const watcher of savingWatchers) watcher();
}

export function recall(key: string, area: Area = "localStorage"): unknown {
  const json = area === "localStorage" ? entries.get(key)?.wanted : attempt(() => sessionStorage.getItem(prefix + key));
  return attempt(() => JSON.parse(json ?? nothing)) ?? null;
}

/** Stores a value, or removes it for null. It reports whether the browser has it yet. */
export function keep(key: string, value: unknown, area: Area = "localStorage"): boolean {
  const json = JSON.stringify(value);
  if (area === "sessionStorage") return attempt(() => sessionStorage.setItem(prefix + key, json) ?? true) ?? false;
  const entry = entryOf(key);
  entry.wanted = json;
  write(key, entry);
  for (const watcher of savingWatchers) watcher();
  return entry.stored === json;
}

/** Stores a value that comes from outside the page, and tells its watchers as if another tab had. */
export function takeIn(key: string, value: unknown): void {
  keep(key, value);
  for (const watcher of keyWatchers) watcher(key);
}

/** Lets another tab's value stand, if there is one that this page has held out against. It reports whether there was. */
export function concede(key: string): boolean {
  const entry = entryOf(key);
  if (!entry.contested) return false;
  Object.assign(entry, { wanted: entry.stored, contested: false });
  return true;
}

export function keptKeys(): string[] {
  return [...entries].flatMap(([key, { wanted }]) => (wanted === nothing ? [] : [key]));
}

/** Returns the keys whose values are only in this page. */
export function unsavedKeys(): string[] {
  return keptKeys().filter((key) => entryOf(key).wanted !== entryOf(key).stored);
}

/** Calls back when another tab changes a key. */
export function watchKeys(changed: (key: string) => void): void {
  keyWatchers.push(changed);
}

/** Calls back after each try at storing. */
export function watchSaving(tried: () => void): void {
  savingWatchers.push(tried);
}

reconcile();
for (const [key, { stored }] of entries) if (stored === nothing) attempt(() => localStorage.removeItem(prefix + key));
addEventListener("storage", ({ key }) => reconcile(key?.startsWith(prefix) ? [key.slice(prefix.length)] : undefined));
// No event need tell a page that its storage has been cleared, or that there is room again.
setInterval(() => reconcile(), 3000);
for (const event of ["pagehide", "pageshow", "visibilitychange"]) addEventListener(event, () => reconcile());
