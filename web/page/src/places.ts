// Links to places in the user's files, from the output, the problems and the reasons.

import { EditorView } from "@codemirror/view";
import { element, notify } from "./dom";
import type { Place } from "./protocol";
import { site } from "./site";
import { defaults, type Workspace } from "./workspace";

const places = new WeakMap<Element, Place>();

/** Makes a link. It is no button, since the text of a button can neither wrap with its line nor be selected. */
export function linkTo(place: Place, ...content: (Node | string)[]): HTMLElement {
  const link = element("a", "place", ...content);
  link.href = "#";
  link.title = `Go to line ${place.line} of ${place.file}`;
  places.set(link, place);
  return link;
}

/** Returns where the context of a place starts in a text that may have been edited, or -1. */
function find({ context, earlier }: Place, text: string): number {
  let at = text.indexOf(context);
  for (let passed = 0; passed < earlier && text.includes(context, at + 1); passed++) at = text.indexOf(context, at + 1);
  return at;
}

/** Puts a file in the editor, and reports whether there is such a file. */
function showFile(file: string, workspace: Workspace): boolean {
  if (file === workspace.current.name) return true;
  const sheet = workspace.sheets.find(({ name }) => name === file);
  const handout = site.handouts.find(({ name }) => `examples/${name}` === file);
  if (sheet) workspace.select(sheet);
  else if (handout) workspace.open({ name: handout.name, text: handout.text, ...defaults }, "handout");
  return Boolean(sheet ?? handout);
}

function jump(place: Place, view: EditorView, workspace: Workspace): void {
  if (!showFile(place.file, workspace)) {
    notify(`There is no longer a file \`${place.file}\`.`);
    return;
  }
  const { doc } = view.state;
  const at = find(place, doc.toString());
  if (at < 0) notify(`That line has changed. It was \`${place.context.trim()}\`.`);
  const anchor = at < 0 ? doc.line(Math.min(place.line, doc.lines)).from : at + place.from;
  const head = at < 0 ? anchor : Math.min(at + place.to, doc.length);
  view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(anchor, { yMargin: 40 }) });
}

export function connectPlaces(view: EditorView, workspace: Workspace): void {
  const follow = (event: PointerEvent) => {
    const link = (event.target as Element).closest(".place");
    const place = link && places.get(link);
    if (!place) return;
    event.preventDefault();
    document.querySelector(".place[aria-current]")?.removeAttribute("aria-current");
    link.setAttribute("aria-current", "true");
    jump(place, view, workspace);
    // Enter must be up before the editor has the focus, or it could replace the selection.
    if (event.isTrusted && !event.pointerType) addEventListener("keyup", () => view.focus(), { once: true });
    else if (event.pointerType !== "touch") view.focus(); // a phone's keyboard would cover the place
  };
  addEventListener("click", follow, true); // first, so that a link's own listeners see where it has led
}
