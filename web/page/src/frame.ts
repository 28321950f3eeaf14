// Shows a page that `poly explain --html` or `poly step --html` writes. It is in a
// sandbox, where it can run its own script but cannot reach this page or the user's files.

import { element } from "./dom";
import { themeFrame } from "./theme";

export class Frame {
  private latest?: HTMLIFrameElement;
  /** What had the focus when it was asked for. If the user has moved it since, it stays where they put it. */
  private focusFrom?: Element | null;

  constructor(
    private readonly holder: HTMLElement,
    private readonly title = "The inference, step by step",
  ) {}

  /** Gives the keys to the page that is shown next. */
  focusNext(): void {
    this.focusFrom = document.activeElement;
  }

  /**
   * Shows a page; the one that is already shown keeps its step. Each has a new frame, which replaces
   * the old one once it is drawn, so nothing flickers and the Back button has nothing to undo.
   */
  show(html: string): void {
    if (html === this.latest?.srcdoc) {
      if (!this.latest.className) this.takeFocus(this.latest);
      return;
    }
    const frame = element("iframe", "arriving");
    frame.title = this.title;
    frame.sandbox.add("allow-scripts");
    frame.srcdoc = html;
    frame.addEventListener("load", () => {
      themeFrame(frame);
      frame.className = "";
      this.takeFocus(frame);
      while (frame.previousSibling) frame.previousSibling.remove();
    });
    this.latest = frame;
    this.holder.append(frame);
  }

  /** Undoes `focusNext`. */
  leaveFocus(): void {
    this.focusFrom = undefined;
  }

  private takeFocus(frame: HTMLIFrameElement): void {
    const { activeElement } = document;
    if (activeElement === this.focusFrom || this.holder.contains(activeElement)) frame.contentWindow?.focus();
    this.focusFrom = undefined;
  }

  clear(): void {
    this.latest = this.focusFrom = undefined;
    this.holder.replaceChildren();
  }
}
