// Starts `poly lsp` for the files that the user has given to Poly.

import { ConfigurationTarget, commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const languages = ["poly", "poly-ocaml", "mil"];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const watcher = workspace.createFileSystemWatcher("**/*.{ml,mli}");

  async function restart(): Promise<void> {
    await deactivate();
    const command = workspace.getConfiguration("poly").get<string>("path") || "poly";
    client = new LanguageClient(
      "poly",
      "Poly",
      { command, args: ["lsp"] },
      {
        documentSelector: languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
        synchronize: { fileEvents: watcher },
      },
    );
    await client.start().catch(() => reportMissing(command));
  }

  context.subscriptions.push(
    watcher,
    commands.registerCommand("poly.adopt", adopt),
    commands.registerCommand("poly.explainHere", explain),
    commands.registerCommand("poly.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("poly.path") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

function reportMissing(command: string): void {
  window
    .showErrorMessage(`Cannot start "${command}". Put poly on your PATH, or say where it is.`, "Open Settings")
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

/** Asks the server to open the step-through page for the selection. */
async function explain(): Promise<void> {
  const editor = window.activeTextEditor;
  if (!editor || !client?.isRunning()) return;
  const convert = client.code2ProtocolConverter;
  const place = { uri: convert.asUri(editor.document.uri), range: convert.asRange(editor.selection) };
  await commands.executeCommand("poly.explain", place);
}
