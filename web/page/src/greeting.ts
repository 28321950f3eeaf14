// What someone sees who has written nothing here yet.

import type { EditorView } from "@codemirror/view";
import { byId } from "./dom";
import type { Workspace } from "./workspace";

/** Offers the lesson, and puts the cursor on the first name that is defined, so that its type is shown and explained. */
export function greet(editor: EditorView, workspace: Workspace): void {
  if (location.hash.includes("code=") || !workspace.sheets.every(({ untouched }) => untouched)) return;
  byId("greeting").hidden = false;
  const definition = /^let (rec )?/m.exec(workspace.current.text);
  if (definition) editor.dispatch({ selection: { anchor: definition.index + definition[0].length } });
}
