// Types in the editor: of what is pointed at, of what is at the cursor, and of
// the names that would complete a word.

import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { closeHoverTooltips, Decoration, type DecorationSet, EditorView, hoverTooltip } from "@codemirror/view";
import type { Analyst } from "./analyst";
import { button, byId, element, paint, prose } from "./dom";
import { coloured } from "./language";
import type { Range } from "./protocol";
import { askWhy } from "./reasons";
import type { Workspace } from "./workspace";

/** Where help fails there is just none, since the check of the file says why. */
const none = () => undefined;

const point = StateEffect.define<Range | null>();

/** Marks the part of the text whose type is being shown. */
const pointed = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, change) {
    const range = change.effects.find((effect) => effect.is(point))?.value;
    if (range === undefined && !change.docChanged) return marks;
    if (!range || range.from >= range.to || range.to > change.newDoc.length) return Decoration.none;
    return Decoration.set(Decoration.mark({ class: "pointed" }).range(range.from, range.to));
  },
  provide: (field) => EditorView.decorations.from(field),
});

function hover(analyst: Analyst, workspace: Workspace): Extension {
  return hoverTooltip(
    async (view, offset, side) => {
      const at = side < 0 ? Math.max(0, offset - 1) : offset;
      const { from, to } = view.state.selection.main;
      const asked = from <= at && at < to ? { from, to } : { from: at, to: at };
      const found = await analyst.ask("hover", asked).catch(none);
      if (!found) return null;
      const signature = element("pre", "", paint(coloured(found.signature, workspace.current.ocaml)));
      const why = button("why", "Why?", () => {
        view.dispatch({ effects: closeHoverTooltips });
        askWhy(asked, analyst);
      });
      why.hidden = !found.hasType;
      const notes = found.notes.map((note) => element("p", "", ...prose(note)));
      const dom = element("div", "hover", signature, why, ...notes);
      const mark = (range: Range | null) => setTimeout(() => view.dispatch({ effects: point.of(range) }));
      return {
        pos: at,
        end: at + 1,
        above: true,
        create: () => ({ dom, mount: () => mark(found), destroy: () => mark(null) }),
      };
    },
    { hideOnChange: true },
  );
}

function completion(analyst: Analyst): Extension {
  const source: CompletionSource = async (context) => {
    const { pos, state } = context;
    if (["comment", "string", "number"].includes(syntaxTree(state).resolveInner(pos, -1).name)) return null;
    if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\p{N}_']+$|\p{Lu}[\p{L}\p{N}_']*\.[\p{L}_]?$/u))
      return null;
    const found = await analyst.ask("complete", { from: pos, to: pos }).catch(none);
    if (!found) return null;
    const options = found.items.map(({ name, type, doc, kind }) => ({
      label: name,
      detail: type || kind,
      info: doc || undefined,
    }));
    return { from: found.from, to: found.to, options, filter: false };
  };
  // Nothing is chosen at first, so Enter still ends the line.
  return autocompletion({ override: [source], selectOnOpen: false, icons: false, interactionDelay: 0 });
}

export function typeSupport(analyst: Analyst, workspace: Workspace): Extension {
  return [pointed, hover(analyst, workspace), completion(analyst)];
}

/** Shows the type at the cursor under the editor, for those with no mouse to point with. */
export async function showTypeAt(range: Range, analyst: Analyst, workspace: Workspace): Promise<void> {
  const found = await analyst.ask("hover", range).catch(none);
  byId("type-at-cursor").replaceChildren(paint(coloured(found?.signature ?? "", workspace.current.ocaml)));
  byId("why").hidden = !found?.hasType;
}
