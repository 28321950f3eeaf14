// The editor. It shows the workspace's current file, and each file keeps its own
// cursor and its own history of edits.

import { acceptCompletion, moveCompletionSelection, selectedCompletion } from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  indentMore,
  insertNewline,
  insertNewlineKeepIndent,
} from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { search, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension, Transaction } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  tooltips,
} from "@codemirror/view";
import { difference } from "./difference";
import { byId } from "./dom";
import { highlighter, language } from "./language";
import type { Sheet, Workspace } from "./workspace";

function acceptFirst(view: EditorView): boolean {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

/** Tab indents, but not for someone who is only tabbing through the page. Escape and then Tab always leaves. */
function tabKey(): Extension {
  let editing = false;
  const note = (isEditing: boolean) => {
    editing = isEditing;
  };
  return [
    EditorView.domEventObservers({
      blur: () => note(false),
      mousedown: () => note(true),
      keydown: ({ key }) => note(editing || (key !== "Tab" && key !== "Shift")),
    }),
    keymap.of([
      {
        key: "Tab",
        run: (view) => editing && (acceptFirst(view) || indentMore(view)),
        shift: (view) => editing && indentLess(view),
      },
    ]),
  ];
}

export function createEditor(workspace: Workspace, extra: Extension): EditorView {
  const notation = new Compartment();
  const states = new WeakMap<Sheet, EditorState>();
  let shown = workspace.current;
  let text = shown.text;

  const extensions = [
    lineNumbers(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    drawSelection(),
    history(),
    bracketMatching(),
    search({ top: true }),
    syntaxHighlighting(highlighter),
    placeholder("Write a program here, or choose a handout."),
    tooltips({ position: "fixed" }),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
    tabKey(),
    // In Poly an indented line goes on with the item above it, so indentation is left to the user.
    keymap.of([{ key: "Enter", run: insertNewline, shift: insertNewlineKeepIndent }]),
    keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...searchKeymap]),
    EditorView.updateListener.of(({ docChanged, state }) => {
      if (!docChanged) return;
      text = state.doc.toString();
      if (text !== shown.text) workspace.update({ text });
    }),
    extra,
  ];
  const stateOf = (sheet: Sheet) =>
    states.get(sheet) ??
    EditorState.create({ doc: sheet.text, extensions: [notation.of(language(sheet.ocaml)), extensions] });
  const view = new EditorView({ state: stateOf(shown), parent: byId("editor") });

  workspace.subscribe(() => {
    if (shown !== workspace.current) {
      states.set(shown, view.state);
      shown = workspace.current;
      view.setState(stateOf(shown));
      view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main, { y: "center" }) });
      text = view.state.doc.toString();
    }
    // Another tab has changed the file, and that is not for this one to undo.
    if (text !== shown.text) {
      view.dispatch({ changes: difference(text, shown.text), annotations: Transaction.addToHistory.of(false) });
    }
    const wanted = language(shown.ocaml);
    if (notation.get(view.state) !== wanted) view.dispatch({ effects: notation.reconfigure(wanted) });
  });
  return view;
}
