// Programs in addresses: #code=TEXT, and then perhaps &ocaml=1, &stack=LAYERS and
// &name=FILE. Each file that the program needs follows, as &file=FILE&code=TEXT and
// its own switches. A fragment is never sent to the server.

import { byId, notify, onClick } from "./dom";
import { coloured } from "./language";
import { folderOf, moduleOf, partnerOf } from "./names";
import { site } from "./site";
import { defaults, type Program, type Sheet, type Workspace } from "./workspace";

/** Also escapes the signs that mail and chat programs take for the end of a link. */
function encode(text: string): string {
  const escaped = (sign: string) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*~]|[._-]$/g, escaped);
}

/** A + is a plus, and a % that starts no escape is itself. */
function decode(text: string): string {
  const bytes = (run: string) => Uint8Array.from(run.slice(1).split("%"), (hex) => Number.parseInt(hex, 16));
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => new TextDecoder().decode(bytes(run)));
}

/** Returns the capitalised words of a program, outside its comments and strings. Any of them may be a module. */
function capitalised({ text, ocaml }: Program): string[] {
  const code = coloured(text, ocaml).map((piece) =>
    piece.role === "comment" || piece.role === "literal" ? " " : piece.text,
  );
  return (
    code
      .join("")
      .normalize()
      .match(/(?<![\p{L}\p{M}\p{N}_'])\p{Lu}[\p{L}\p{M}\p{N}_']*/gu) ?? []
  );
}

/** Returns the paths that a program reads with #use or #mod_use. */
function pathsUsed({ text }: Program): string[] {
  return [...text.matchAll(/#\s*(?:mod_)?use\s*"(?:\.\/)?([^"]+)"/g)].map(([, path]) => path ?? "");
}

/**
 * Returns a file, and then all that it needs: the files that it names, theirs, and their interfaces.
 * As poly does, it looks beside the file that names one, and beside the first. Their names start from there.
 */
function withNeeds(first: Sheet, sheets: Sheet[]): Program[] {
  const root = folderOf(first.name);
  const found = new Set([first]);
  for (const user of found) {
    const modules = new Set<string | undefined>(capitalised(user));
    const folders = [folderOf(user.name), root];
    const paths = [partnerOf(user.name), ...pathsUsed(user).flatMap((path) => folders.map((folder) => folder + path))];
    const isNamed = (name: string) => folders.includes(folderOf(name)) && modules.has(moduleOf(name));
    for (const sheet of sheets) if (isNamed(sheet.name) || paths.includes(sheet.name)) found.add(sheet);
  }
  return [...found].map((sheet) => ({ ...sheet, name: sheet.name.slice(root.length) }));
}

export function fragmentOf(programs: Program[]): string {
  const parts = programs.map(({ text, ocaml, order, name }, i) => {
    const stack = order === defaults.order ? "" : `&stack=${encode(order)}`;
    const code = `code=${encode(text)}${ocaml ? "&ocaml=1" : ""}${stack}`;
    if (i > 0) return `&file=${encode(name)}&${code}`;
    return name === "program.ml" ? code : `${code}&name=${encode(name)}`;
  });
  return `#${parts.join("")}`;
}

/** Links are also written by hand, so an & that starts no field, as in a&&file=b, is part of the text. */
export function programsIn(fragment: string): Program[] {
  const parts = fragment.slice(1).split(/&file(?==[^&]*&code=)/);
  return parts.flatMap((part, i) => programIn(i > 0 ? `name${part}` : part) ?? []);
}

function programIn(part: string): Program | undefined {
  const fields = new Map<string, string>();
  for (const field of part.split(/&(?=(?:code|ocaml|stack|name)=)|(?<!&)&(?=(?:embed|exercise)=)/)) {
    const equals = field.indexOf("=");
    fields.set(field.slice(0, equals), decode(field.slice(equals + 1)));
  }
  const text = fields.get("code");
  if (text === undefined) return undefined;
  const stack = fields.get("stack") ?? defaults.order;
  const order = site.orders.find((known) => known === stack.replace(/[+,]/g, " "));
  if (!order) notify("The link's order of the layers is not one that poly has, so the usual one is set.");
  const ocaml = ["1", "true"].includes(fields.get("ocaml") ?? "");
  return { name: fields.get("name") ?? "program.ml", text, ocaml, order: order ?? defaults.order };
}

/** A link shows what it holds, even if that has been edited here before. So the user is told where the edits are. */
function open(programs: Program[], workspace: Workspace): void {
  const [first] = programs;
  const before = workspace.sheets;
  if (programs.length > 1) workspace.openTogether(programs, "link");
  else if (first) workspace.open(first, "link");
  const { current, sheets } = workspace;
  if (before.includes(current) || current.name === first?.name) return;
  if (folderOf(current.name) || sheets.some(({ name }) => name === first?.name)) {
    notify(`The link is opened as \`${current.name}\`. Your own work is still in its tabs.`);
  }
}

/** Opens links, makes them, and keeps one in the address only while it is what the editor shows. */
export function connectLinks(workspace: Workspace): void {
  let linked: { sheet: Sheet; was: Program } | undefined;
  const link = () => {
    linked = { sheet: workspace.current, was: { ...workspace.current } };
  };
  const follow = () => {
    const programs = programsIn(location.hash);
    if (programs.length === 0) return;
    linked = undefined;
    open(programs, workspace);
    link();
  };
  workspace.subscribe(() => {
    if (!linked || fragmentOf([linked.was]) === fragmentOf([workspace.current])) return;
    workspace.retain(linked.sheet);
    linked = undefined;
    history.replaceState(null, "", location.pathname + location.search);
  });
  addEventListener("hashchange", follow);
  follow();

  onClick("share", async () => {
    link();
    const programs = withNeeds(workspace.current, workspace.sheets);
    const others = programs.slice(1).map(({ name }) => name);
    byId("shared-files").textContent =
      others.length > 0 ? `this file, what it needs (${others.join(", ")})` : "this file";
    const field = byId<HTMLInputElement>("share-link");
    const status = byId("share-status");
    field.value = new URL(fragmentOf(programs), location.href).href;
    if (field.value.length < 100_000) history.replaceState(null, "", field.value); // browsers refuse very long ones
    status.textContent = "Copy this link.";
    byId("share-box").showPopover();
    field.focus();
    field.select();
    field.scrollLeft = 0;
    try {
      await navigator.clipboard.writeText(field.value);
      status.textContent = "The link is copied.";
    } catch {
      // A page that is not on HTTPS has no clipboard, and the link is selected instead.
    }
  });
}
