// Starts `poly lsp` for the files that the user has given to Poly.

import { ConfigurationTarget, commands, type ExtensionContext, type TextEditor, window, workspace } from "vscode";
import { LanguageClient, type Location } from "vscode-languageclient/node";
import { type Kind, report, showPage } from "./pages";
import { program } from "./program";
import { sendPhrase } from "./shell";

const languages = ["poly", "poly-ocaml", "mil"];

/** The commands of the server's code actions that open a page. */
const pageCommands: Record<string, Kind> = { "poly.explain": "explanation", "poly.steps": "steps" };

/** How many milliseconds a new server may take to answer, before the user is told. */
const answerTime = 15_000;

let client: LanguageClient | undefined;

export function activate(context: ExtensionContext): void {
  context.subscriptions.push(
    commands.registerCommand("poly.adopt", adopt),
    commands.registerCommand("poly.restart", restart),
    editorCommand("poly.explainHere", pageOfSelection("explanation")),
    editorCommand("poly.stepHere", pageOfSelection("steps")),
    editorCommand("poly.sendPhrase", sendPhrase),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("poly.path") && restart()),
  );
  restart(); // not awaited, since no command runs until this function is done
}

async function restart(): Promise<void> {
  await deactivate();
  const command = program();
  const started: LanguageClient = new LanguageClient(
    "poly",
    "Poly",
    { command, args: ["lsp"] },
    {
      documentSelector: languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
      middleware: {
        executeCommand(name, args, next) {
          const kind = pageCommands[name];
          return kind ? pageOfAction(started, kind, args[0]).catch(report) : next(name, args);
        },
      },
    },
  );
  client = started;
  // Poly/ML, a Standard ML, is called poly too. It starts, and never answers.
  const silence = `"${command}" does not answer. If it is another program, such as Poly/ML, say where poly is.`;
  const timer = setTimeout(() => client === started && askForPath(silence), answerTime);
  await started.start().catch(() => client === started && reportMissing(command));
  clearTimeout(timer);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

function reportMissing(command: string): void {
  askForPath(`Cannot start "${command}". Put poly on your PATH, or say where it is.`);
}

function askForPath(message: string): void {
  window
    .showErrorMessage(message, "Open Settings")
    .then((chosen) => chosen && commands.executeCommand("workbench.action.openSettings", "poly.path"));
}

/** Gives .ml and .mli files to Poly: those of the open folder, or with none, all. */
async function adopt(): Promise<void> {
  const notation = await window.showQuickPick(
    [
      { label: "Poly", description: "as poly reads them", language: "poly" },
      { label: "OCaml", description: "as poly --ocaml reads them", language: "poly-ocaml" },
    ],
    { title: "Which notation are the .ml files in?" },
  );
  if (!notation) return;
  const files = workspace.getConfiguration("files");
  const settings = files.inspect<Record<string, string>>("associations");
  const [target, before] = workspace.workspaceFolders
    ? [ConfigurationTarget.Workspace, settings?.workspaceValue]
    : [ConfigurationTarget.Global, settings?.globalValue];
  await files.update("associations", { ...before, "*.ml": notation.language, "*.mli": notation.language }, target);
}

type EditorAction = (client: LanguageClient, editor: TextEditor) => Promise<void>;

/** Registers a command that needs the server and the active editor. */
function editorCommand(name: string, action: EditorAction) {
  return commands.registerCommand(name, async () => {
    const editor = window.activeTextEditor;
    if (!editor) return;
    if (!client?.needsStop()) return reportMissing(program());
    await action(client, editor).catch(report);
  });
}

function pageOfSelection(kind: Kind): EditorAction {
  return (client, { document, selection }) =>
    showPage(client, kind, document, client.code2ProtocolConverter.asRange(selection));
}

async function pageOfAction(client: LanguageClient, kind: Kind, { uri, range }: Location): Promise<void> {
  const document = await workspace.openTextDocument(client.protocol2CodeConverter.asUri(uri));
  await showPage(client, kind, document, range);
}
