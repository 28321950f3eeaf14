// Shows the page that `poly explain --html` writes. It is in a sandbox, where it
// can run its own script but cannot reach this page or the user's files.

import { element } from "./dom";
import { themeFrame } from "./theme";

export class Frame {
  private latest?: HTMLIFrameElement;

  constructor(private readonly holder: HTMLElement) {}

  /**
   * Shows a page; the one that is already shown keeps its step. Each has a new frame, which replaces
   * the old one once it is drawn, so nothing flickers and the Back button has nothing to undo.
   */
  show(html: string): void {
    if (html === this.latest?.srcdoc) return;
    const frame = element("iframe", "arriving");
    frame.title = "The inference, step by step";
    frame.sandbox.add("allow-scripts");
    frame.srcdoc = html;
    frame.addEventListener("load", () => {
      themeFrame(frame);
      while (frame.previousSibling) frame.previousSibling.remove();
      frame.className = "";
    });
    this.latest = frame;
    this.holder.append(frame);
  }

  clear(): void {
    this.latest = undefined;
    this.holder.replaceChildren();
  }
}
