// The names of files, and the modules that they stand for. A name may have folders
// before it, as in link/util.ml.

const longestStem = 60;

export const folderOf = (name: string): string => name.slice(0, name.lastIndexOf("/") + 1);

export const baseOf = (name: string): string => name.slice(folderOf(name).length);

/** Cuts a name before its extension, which is "" if it is not one of poly's. */
function cut(name: string): [stem: string, extension: string] {
  const at = name.search(/(\.(ml|mli|mil))?$/i);
  return [name.slice(0, at), name.slice(at).toLowerCase()];
}

/** Drops only what some system forbids in a name, and the marks that make text read backwards. */
function allowed(part: string): string {
  const kept = part.replace(/[<>:"\\|?*\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, "").replace(/^[.\s-]+/, "");
  const letters = [...new Intl.Segmenter().segment(kept.slice(0, 1000))].map(({ segment }) => segment);
  return letters.slice(0, longestStem).join("").trim();
}

/** Returns a name that a file can have on any system. An é has two spellings in Unicode, and gets the usual one. */
export function fileName(wanted: string): string {
  const [stem, extension] = cut(wanted.normalize().trim());
  const folders = folderOf(stem).split("/").map(allowed).filter(Boolean);
  return [...folders, `${allowed(baseOf(stem)) || "program"}${extension || ".ml"}`].join("/");
}

/** Both util.ml and Util.ml are the module Util, and many disks take UTIL.ml for the same file too. */
export function clash(one: string, other: string): boolean {
  return one.normalize().toLowerCase() === other.normalize().toLowerCase();
}

/** Returns the name of the interface that goes with an implementation, or the other way round. */
export function partnerOf(name: string): string {
  const [stem, extension] = cut(name);
  return stem + (extension === ".ml" ? ".mli" : extension === ".mli" ? ".ml" : extension);
}

/** Returns a name that is like the wanted one, and that clashes with none that are taken. */
export function unusedName(wanted: string, taken: string[]): string {
  const [stem, extension] = cut(fileName(wanted));
  let name = stem + extension;
  for (let n = 2; taken.some((other) => clash(other, name)); n++) name = stem + n + extension;
  const partner = taken.find((other) => clash(other, partnerOf(name)));
  return partner ? partnerOf(partner) : name; // poly would not pair Util.mli with util.ml
}

/** Returns the module that other files see a file as, if any. */
export function moduleOf(name: string): string | undefined {
  const [stem, extension] = cut(baseOf(name));
  return extension === ".mil" ? undefined : stem.replace(/^./u, (first) => first.toUpperCase());
}
