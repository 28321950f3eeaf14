// Helpers for the document. Text enters it only as text nodes, never as markup.

import type { Piece } from "./protocol";

export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as E;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, label: string, action: () => void): HTMLElement {
  const made = element("button", className, element("span", "", ...prose(label)));
  made.addEventListener("click", action);
  return made;
}

export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener("click", action);
}

/** Scrolls to an element. In an iframe that nobody is using it does not, since the page around would scroll too. */
export function reveal(node?: Element): void {
  if (window === top || document.hasFocus()) node?.scrollIntoView({ block: "nearest" });
}

export function paint(pieces: Piece[]): DocumentFragment {
  const all = new DocumentFragment();
  for (const { text, role } of pieces) all.append(role ? element("span", `is-${role}`, text) : text);
  return all;
}

/** Sets what a message has between backquotes as code. */
export function prose(message: string): (Node | string)[] {
  return message.split(/`([^`]+)`/).map((part, i) => (i % 2 ? element("code", "", part) : part));
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Returns a function that does an action once calls of it have paused. */
export function debounced(milliseconds: number, action: () => void): () => void {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

const hideNotice = debounced(8000, () => byId("notice").replaceChildren());

/** Tells the user something, for a few seconds. */
export function notify(message: string): void {
  byId("notice").replaceChildren(...prose(message));
  hideNotice();
}

/** Returns the bytes of a file, as a request carries them. */
export function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** Hands a file to the browser, to save. */
export function download(name: string, content: string | Blob): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
