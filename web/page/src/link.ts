// Programs in addresses: #code=TEXT, and then perhaps &ocaml=1, &stack=LAYERS and
// &name=FILE. A fragment is never sent to the server.

import { byId, notify, onClick } from "./dom";
import { site } from "./site";
import { defaults, type Program, type Workspace } from "./workspace";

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

function fragmentOf({ text, ocaml, order, name }: Program): string {
  const stack = order === defaults.order ? "" : `&stack=${encode(order)}`;
  const named = name === "program.ml" ? "" : `&name=${encode(name)}`;
  return `#code=${encode(text)}${ocaml ? "&ocaml=1" : ""}${stack}${named}`;
}

function programIn(fragment: string): Program | undefined {
  const fields = new Map<string, string>();
  for (const field of fragment.slice(1).split(/&(?=(?:code|ocaml|stack|name)=)/)) {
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

/** Opens links, makes them, and keeps one in the address only while it is what the editor shows. */
export function connectLinks(workspace: Workspace): void {
  let linked: Program | undefined;
  const follow = () => {
    const program = programIn(location.hash);
    if (!program) return;
    linked = undefined;
    workspace.open(program, "link");
    linked = { ...workspace.current };
  };
  workspace.subscribe(() => {
    const { text, ocaml, order } = workspace.current;
    if (!linked || (linked.text === text && linked.ocaml === ocaml && linked.order === order)) return;
    linked = undefined;
    history.replaceState(null, "", location.pathname + location.search);
  });
  addEventListener("hashchange", follow);
  follow();

  onClick("share", async () => {
    linked = { ...workspace.current };
    const field = byId<HTMLInputElement>("share-link");
    const status = byId("share-status");
    field.value = new URL(fragmentOf(linked), location.href).href;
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
