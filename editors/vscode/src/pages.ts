// Shows the server's pages, of an explanation or of an evaluation, beside the editor.
// They come as text and go into a webview, which works in a remote window too, where
// a browser could not open the server's files.

import { type TextDocument, ViewColumn, type WebviewPanel, window } from "vscode";
import type { LanguageClient, Range } from "vscode-languageclient/node";

const kinds = {
  explanation: { method: "poly/explanation", title: "Explanation" },
  steps: { method: "poly/steps", title: "Steps" },
};

export type Kind = keyof typeof kinds;

interface Page {
  html: string;
  /** The last step, if a higher limit would give more. */
  stoppedAt?: number;
}

/** There is one panel of each kind, which a new page reuses. `more` answers its button "More steps". */
const panels = new Map<Kind, { panel: WebviewPanel; more: () => Promise<void> }>();

/** Shows the page about a range. If `start` is given, it opens at that step, and goes five times as far. */
export async function showPage(client: LanguageClient, kind: Kind, document: TextDocument, range: Range, start = 0) {
  const { version } = document;
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  const page = await client.sendRequest<Page>(kinds[kind].method, { textDocument, range, start, limit: 5 * start });

  async function more(): Promise<void> {
    if (document.isClosed || document.version !== version) {
      throw new Error("the file has changed or been closed; choose Step Through This again");
    }
    await showPage(client, kind, document, range, page.stoppedAt);
  }

  const panel = panels.get(kind)?.panel ?? newPanel(kind);
  panels.set(kind, { panel, more });
  panel.webview.html = adapted(page);
  panel.reveal(panel.viewColumn);
}

function newPanel(kind: Kind): WebviewPanel {
  const panel = window.createWebviewPanel(`poly.${kind}`, kinds[kind].title, ViewColumn.Beside, {
    enableScripts: true,
    localResourceRoots: [],
    retainContextWhenHidden: true, // or a look at another tab would lose the step
  });
  panel.onDidDispose(() => panels.delete(kind));
  panel.webview.onDidReceiveMessage(() => panels.get(kind)?.more().catch(report));
  return panel;
}

/** Tells the user why a command did nothing. The server words its errors for that. */
export function report(error: Error): void {
  // A notification would make a link of [text](address), and the message may quote the program.
  window.showWarningMessage(`Poly: ${error.message.replaceAll("](", "] (")}`);
}

// A page has its own styles, so those that VS Code adds are removed. It follows the
// editor's theme, which VS Code gives as a class of the body.
const followTheme = `{
  document.getElementById("_defaultStyles")?.remove();
  const follow = () => {
    const light = document.body.matches(".vscode-light, .vscode-high-contrast-light");
    document.documentElement.dataset.theme = light ? "light" : "dark";
  };
  new MutationObserver(follow).observe(document.body, { attributeFilter: ["class"] });
  follow();
}`;

const offerMore = `{
  const editor = acquireVsCodeApi();
  const button = Object.assign(document.createElement("button"), { id: "more-steps", textContent: "More steps" });
  button.addEventListener("click", () => editor.postMessage("more"));
  document.getElementById("position").after(button);
}`;

function adapted({ html, stoppedAt }: Page): string {
  const end = html.lastIndexOf("</body>");
  return `${html.slice(0, end)}<script>${followTheme}${stoppedAt ? offerMore : ""}</script>${html.slice(end)}`;
}
