// The compact editor or exercise in a course's own page. Its address never changes, and
// what the student has typed under its ID comes before what the address holds.

import type { EditorView } from "@codemirror/view";
import { byId, onClick } from "./dom";
import { embedding } from "./embedding";
import type { Assignment } from "./exercises";
import { fragmentOf, programsIn } from "./link";
import { defaults, type Program, type Workspace } from "./workspace";

const blank: Program = { name: "program.ml", text: "", ...defaults };
const given = embedding ? programsIn(location.hash) : [];

/** The exercise that is embedded, if one is. The address's code is its question. */
export const assignment: Assignment | undefined = embedding?.exercise
  ? { kind: embedding.exercise, question: given[0]?.text }
  : undefined;

/** Fills the workspace, before there is an editor. It returns what the address gave each file. */
export function openEmbedded(workspace: Workspace): Map<string, Program> {
  document.body.dataset.embed = assignment ? (assignment.question ? "question" : "practice") : "editor";
  const programs = assignment ? [{ ...blank, ocaml: /&ocaml=(1|true)\b/.test(location.hash) }] : given;
  return workspace.provide(programs.length > 0 ? programs : [blank]);
}

export function connectEmbedded(workspace: Workspace, editor: EditorView, originals: Map<string, Program>): void {
  const draw = () => {
    const { current, sheets } = workspace;
    const all = [current, ...sheets.filter((sheet) => sheet !== current)];
    byId<HTMLAnchorElement>("open-whole").href = fragmentOf(all);
    byId<HTMLButtonElement>("reset").disabled = (originals.get(current.name) ?? current).text === current.text;
    document.body.classList.toggle("one-file", sheets.length === 1);
  };
  workspace.subscribe(draw);
  draw();

  // It is an edit like any other, so Ctrl-Z undoes it.
  onClick("reset", () => {
    const original = originals.get(workspace.current.name);
    if (!original) return;
    editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: original.text }, userEvent: "reset" });
    workspace.update({ ocaml: original.ocaml, order: original.order });
    editor.focus();
  });
}
