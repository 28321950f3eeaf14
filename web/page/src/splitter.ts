// The bars between the panes, which the pointer or the arrow keys move.

import { byId } from "./dom";
import { keep, recall } from "./storage";

/** Sets --share, on the bar's parent, to the percentage of it that lies before the bar. */
export function connectSplitter(id: string): void {
  const bar = byId(id);
  const whole = bar.parentElement ?? bar;
  const upright = bar.getAttribute("aria-orientation") === "vertical";
  const share = () => Number(bar.getAttribute("aria-valuenow"));
  const move = (wanted: number) => {
    const percent = Math.round(Math.max(20, Math.min(80, wanted)));
    bar.setAttribute("aria-valuenow", String(percent));
    whole.style.setProperty("--share", `${percent}%`);
    keep(id, percent);
  };

  bar.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    bar.setPointerCapture(event.pointerId);
  });
  bar.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (!bar.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = whole.getBoundingClientRect();
    move(100 * (upright ? (clientX - left) / width : (clientY - top) / height));
  });
  bar.addEventListener("keydown", (event) => {
    const direction = (upright ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"]).indexOf(event.key);
    if (direction < 0) return;
    event.preventDefault();
    move(share() + (direction ? 5 : -5));
  });
  move(Number(recall(id)) || share());
}
