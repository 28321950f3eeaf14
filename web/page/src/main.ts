// The playground. This file only wires its parts together:
//
//   editor ⇄ workspace → analyst → a worker that checks → problems, types, reasons, views
//                      → shell   → a worker that runs   → log
//                        lesson  → a worker of its own
//
// The workers are instances of one WebAssembly module, web/wasm.

import { EditorView } from "@codemirror/view";
import { Analyst } from "./analyst";
import { showTypeAt, typeSupport } from "./assist";
import { byId, debounced, onClick } from "./dom";
import { createEditor } from "./editor";
import { connectEmbedded, openEmbedded } from "./embed";
import { embedding } from "./embedding";
import { Engine } from "./engine";
import { connectFiles } from "./files";
import { greet } from "./greeting";
import { Lesson } from "./lesson";
import { connectLinks } from "./link";
import { compileEngine, downloadEngine, showLoading } from "./load";
import { prepareForOffline } from "./offline";
import { connectPlaces } from "./places";
import { problemSupport, watchProblems } from "./problems";
import { connectReasons } from "./reasons";
import { Shell } from "./shell";
import { connectSplitter } from "./splitter";
import { connectTheme } from "./theme";
import { Views } from "./views";
import { Workspace } from "./workspace";

connectTheme();
const download = downloadEngine();
const module = download.then(compileEngine);
const workspace = new Workspace();
const shell = new Shell(module, workspace);
const started = shell.engine.start();
showLoading(started);
prepareForOffline(started.then(() => download));
const originals = embedding && openEmbedded(workspace);
if (!embedding) connectLinks(workspace);

const analyst = new Analyst(new Engine(module), workspace);
const followCursor = debounced(300, () => {
  showTypeAt(selection(), analyst, workspace);
  views.refresh();
});
workspace.subscribe(followCursor);

const editor = createEditor(workspace, [
  problemSupport,
  typeSupport(analyst, workspace),
  EditorView.updateListener.of(({ selectionSet }) => selectionSet && followCursor()),
]);
watchProblems(editor, analyst, workspace, started);

function selection() {
  const { from, to } = editor.state.selection.main;
  return { from, to };
}

if (originals) connectEmbedded(workspace, editor, originals);
else greet(editor, workspace);
new Lesson(module);
const views = new Views(analyst, selection);

function showProgram(): void {
  byId("options-toggle").setAttribute("aria-expanded", "false");
  views.showProgram();
}

connectFiles(workspace, analyst, () => editor.focus(), showProgram);
connectPlaces(editor, workspace);
connectReasons(analyst, selection, () => editor.focus());
connectSplitter("column-splitter");
connectSplitter("row-splitter");

onClick("run", () => {
  showProgram();
  shell.run();
});
onClick("options-toggle", () => {
  const toggle = byId("options-toggle");
  toggle.setAttribute("aria-expanded", String(toggle.getAttribute("aria-expanded") !== "true"));
});

const shortcuts = new Map([
  ["Enter", "run"],
  ["s", "save"],
  ["o", "open"],
]);

addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.altKey || event.shiftKey) return;
  const button = event.ctrlKey || event.metaKey ? shortcuts.get(event.key) : undefined;
  if (button) {
    event.preventDefault();
    byId(button).click();
  } else if (event.key === "Escape") {
    byId("stop").click();
  }
});
