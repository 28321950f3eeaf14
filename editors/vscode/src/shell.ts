// Sends a part of a file to poly's shell, which runs in a terminal of the editor.

import { setTimeout } from "node:timers/promises";
import { type Terminal, type TextDocument, type TextEditor, Uri, window } from "vscode";
import type { LanguageClient, Range } from "vscode-languageclient/node";
import { program } from "./program";

// A terminal takes the text between these as a paste, so the shell reads it as one
// input, even if its first line is complete or it has an empty one.
const pasteStart = "\x1b[200~";
const pasteEnd = "\x1b[201~";

// An extension cannot see the first prompt. Text that comes before it is still read,
// but shows twice, so a new shell is given this many milliseconds.
const startTime = 700;

/** There is a shell for each notation and folder, since a program's modules are the files beside it. */
const shells = new Map<string, { terminal: Terminal; started: Promise<void> }>();

/** Sends the selection, or if there is none, the definition or expression at the cursor. */
export async function sendPhrase(client: LanguageClient, { document, selection }: TextEditor): Promise<void> {
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
  const range = selection.isEmpty
    ? client.protocol2CodeConverter.asRange(await client.sendRequest<Range>("poly/phrase", place))
    : selection;
  const text = document.getText(range).trim();
  if (/[^\P{Cc}\t\n\f\r]/u.test(text)) {
    throw new Error("this text has a control character, which the shell would take for a key");
  }
  const ocaml = document.languageId === "poly-ocaml";
  const { terminal, started } = shellFor(document, ocaml);
  terminal.show(true);
  await started;
  terminal.sendText(pasteStart + text + (ocaml && !text.endsWith(";;") ? ";;" : "") + pasteEnd);
}

function shellFor({ uri }: TextDocument, ocaml: boolean) {
  const cwd = uri.scheme === "file" ? Uri.joinPath(uri, "..") : undefined;
  const key = `${ocaml} ${cwd}`;
  const known = shells.get(key);
  if (known && !known.terminal.exitStatus) return known;
  const terminal = window.createTerminal({
    name: ocaml ? "poly --ocaml" : "poly",
    shellPath: program(),
    shellArgs: ocaml ? ["--ocaml"] : [],
    cwd,
    isTransient: true, // after a reload of the window, nothing would know of it
  });
  const shell = { terminal, started: Promise.resolve(terminal.processId).then(() => setTimeout(startTime)) };
  shells.set(key, shell);
  return shell;
}
