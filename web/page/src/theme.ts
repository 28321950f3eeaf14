// Light and dark. The page follows the system until the user chooses otherwise.

import { byId, onClick } from "./dom";
import { keep, recall } from "./storage";

const system = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = () => (system.matches ? "dark" : "light");
let chosen = recall("theme");

const theme = () => (chosen === "dark" || chosen === "light" ? chosen : systemTheme());

/** Passes the theme and the size of type on to an explanation. */
export function themeFrame(frame: HTMLIFrameElement): void {
  const presenting = document.documentElement.classList.contains("presenting");
  frame.contentWindow?.postMessage({ theme: theme(), presenting }, "*");
}

function apply(): void {
  document.documentElement.dataset.theme = theme();
  byId("theme").setAttribute("aria-pressed", String(theme() === "dark"));
  document.querySelectorAll("iframe").forEach(themeFrame);
}

export function connectTheme(): void {
  system.addEventListener("change", apply);
  onClick("theme", () => {
    const other = theme() === "dark" ? "light" : "dark";
    chosen = other === systemTheme() ? null : other;
    keep("theme", chosen);
    apply();
  });
  apply();
}
