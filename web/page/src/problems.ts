// Errors and warnings in the editor, with their fixes.

import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";
import type { Analyst } from "./analyst";
import { button, byId, debounced, element, messageOf, notify, onClick, prose } from "./dom";
import type { Fix, Problem } from "./protocol";
import { listSteps, showList, showReasons } from "./reasons";
import type { Sheet, Workspace } from "./workspace";

const found = StateEffect.define<Problem[]>();

/** The problems of the text as it is now. After an edit their places are wrong, so there are none. */
const fresh = StateField.define<Problem[]>({
  create: () => [],
  update: (problems, change) => change.effects.find((e) => e.is(found))?.value ?? (change.docChanged ? [] : problems),
});

/** It leaves nothing selected. F8 selects a problem, and the next key would replace its fix. */
function apply(view: EditorView, { edits }: Fix): void {
  const changes = view.state.changes(edits);
  const anchor = changes.mapPos(view.state.selection.main.to, 1);
  view.dispatch({ changes, selection: { anchor }, userEvent: "input.fix" });
  view.focus();
}

/**
 * Applies the first fix of the problem at the cursor. Failing that, it takes a fix that edits the text at the
 * cursor, as for the second hole of a definition, or else that of a problem on the line.
 */
function fixAtCursor(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const fixable = view.state.field(fresh).filter(({ fixes }) => fixes.length > 0);
  const over = (from: number, to: number) => fixable.find((problem) => problem.from <= to && from <= problem.to);
  const line = view.state.doc.lineAt(head);
  const editsHere = ({ edits }: Fix) => edits.some(({ from, to }) => from <= head && head <= to);
  const here = fixable.flatMap(({ fixes }) => fixes).find(editsHere);
  const fix = over(head, head)?.fixes[0] ?? here ?? over(line.from, line.to)?.fixes[0];
  if (fix) apply(view, fix);
  return true;
}

export const problemSupport = [
  fresh,
  keymap.of([
    { key: "Mod-.", run: fixAtCursor },
    { key: "F8", run: nextDiagnostic },
  ]),
];

/** The problem whose steps last moved to the panel, and the file that has it. */
let moved: { list: HTMLElement; problem: Problem; sheet: Sheet } | undefined;

/** A jump closes a tooltip, and another file has another list. So that the steps are not lost, they move to the panel. */
function steps(problem: Problem, workspace: Workspace): HTMLElement {
  const { current } = workspace;
  const list = listSteps(problem.steps, current.name);
  list.addEventListener("click", ({ target }) => {
    const stays = list.closest("#reasons") || (list.closest("#problem-list") && workspace.current === current);
    if (stays || !(target as Element).closest("a")) return;
    showReasons(prose(problem.headline), list);
    moved = { list, problem, sheet: current };
  });
  return list;
}

/** An edit may have moved a problem, so it is known by what it says. */
const wording = ({ headline, steps }: Problem) => [headline, ...steps.map(({ text }) => text)].join("\n");

/** Closes the panel if its problem has gone. The problems given are the current file's, and it may be another's. */
async function closeIfMended(problems: Problem[], analyst: Analyst): Promise<void> {
  if (!moved?.list.isConnected || byId("reasons").hidden) return;
  const { list, problem, sheet } = moved;
  const { current, sheets } = analyst.workspace;
  let left: Problem[] | undefined = problems;
  if (sheet !== current) left = sheets.includes(sheet) ? await analyst.ask("check", { file: sheet.name }) : [];
  if (left && list.isConnected && !left.map(wording).includes(wording(problem))) byId("reasons").hidden = true;
}

function describe(view: EditorView, problem: Problem, workspace: Workspace): HTMLElement {
  const fixing = (fix: Fix) => () => view.state.field(fresh).includes(problem) && apply(view, fix);
  return element(
    "div",
    problem.warning ? "problem warning" : "problem",
    element("strong", "", ...prose(problem.headline)),
    ...problem.details.map((detail) => element("div", "", ...prose(detail))),
    steps(problem, workspace),
    ...problem.fixes.map((fix) => button("fix primary", fix.title, fixing(fix))),
  );
}

/** Fills the list under the editor. CodeMirror's own has buttons where a screen reader cannot reach them. */
function list(view: EditorView, problems: Problem[], workspace: Workspace): void {
  const rows = problems.map((problem) => {
    const visit = () => {
      view.dispatch({ selection: { anchor: Math.min(problem.from, view.state.doc.length) }, scrollIntoView: true });
      view.focus();
    };
    const line = view.state.doc.lineAt(problem.from).number;
    return element("li", "", describe(view, problem, workspace), button("quiet", `Line ${line}`, visit));
  });
  byId("problem-list").replaceChildren(...rows);
  if (rows.length === 0) showList(false);
}

function show(view: EditorView, problems: Problem[], workspace: Workspace): void {
  const underlines = problems.map((problem) => ({
    from: problem.from,
    to: problem.to,
    severity: problem.warning ? ("warning" as const) : ("error" as const),
    message: problem.headline,
    renderMessage: () => describe(view, problem, workspace),
  }));
  view.dispatch(setDiagnostics(view.state, underlines), { effects: found.of(problems) });
  list(view, problems, workspace);
  summarise(problems);
}

function summarise(problems: Problem[]): void {
  const errors = problems.filter(({ warning }) => !warning).length;
  const count = (n: number, noun: string) => (n ? [`${n} ${noun}${n > 1 ? "s" : ""}`] : []);
  const summary = byId("problems");
  summary.textContent = [...count(errors, "error"), ...count(problems.length - errors, "warning")].join(", ");
  summary.textContent ||= "No problems";
  summary.className = errors ? "is-error" : problems.length ? "is-warning" : "is-faint";
  summary.hidden = false;
}

export function watchProblems(view: EditorView, analyst: Analyst, workspace: Workspace, ready: Promise<unknown>): void {
  const check = async () => {
    try {
      const problems = await analyst.ask("check", {});
      if (!problems) return;
      show(view, problems, workspace);
      await closeIfMended(problems, analyst);
    } catch (error) {
      show(view, [], workspace);
      byId("problems").hidden = true;
      notify(`This program could not be checked: ${messageOf(error)}`);
    }
  };
  const watch = () => {
    workspace.subscribe(debounced(250, check));
    check();
  };
  ready.then(watch, () => {}); // the page says elsewhere that poly did not load
  onClick("problems", () => showList(Boolean(byId("problem-list").hidden)));
}
