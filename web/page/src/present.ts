// For a lecture: the presenting mode, which style/present.css lays out, and keys
// that step without a click on the page of steps first.

import { byId, onClick } from "./dom";
import { themeFrame } from "./theme";

export const isPresenting = (): boolean => document.documentElement.classList.contains("presenting");

/** The keys of the pages that Frame shows. A remote control sends PageUp and PageDown. */
const steppingKey = /^(Arrow\w+|Page(Up|Down)|Home|End|[ fmsS])$/;

const frames = () => [...document.querySelectorAll("iframe")];

/** Sends a key to the page on show, unless what has the focus has a use for it. */
function passOn(event: KeyboardEvent): void {
  const { key, shiftKey, target } = event;
  const isSpare = target === document.body || (target instanceof HTMLButtonElement && key !== " ");
  if (!isSpare || !steppingKey.test(key)) return;
  const frame = frames().findLast((frame) => frame.closest("#explain, #steps") && frame.checkVisibility());
  if (!frame) return;
  event.preventDefault();
  frame.contentWindow?.postMessage({ key, shiftKey }, "*");
}

export function connectPresenting(changed: () => void): void {
  const toggle = byId("present");
  onClick("present", () => {
    toggle.setAttribute("aria-pressed", String(document.documentElement.classList.toggle("presenting")));
    frames().forEach(themeFrame);
    changed();
    // Left on this button, Space would end the presentation. Left in the hidden editor, keys would be lost.
    const focused = document.activeElement;
    if (isPresenting() && focused instanceof HTMLElement && (focused === toggle || !focused.checkVisibility())) {
      focused.blur();
    }
  });
  addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key !== "F2") passOn(event);
    else if (toggle.checkVisibility()) toggle.click();
  });
  addEventListener("message", ({ source, data }) => {
    const fromFrame = frames().some((frame) => frame.contentWindow === source);
    if (fromFrame && data?.key === "F2" && toggle.checkVisibility()) toggle.click();
  });
}
