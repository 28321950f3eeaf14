// The MIL and Optimised tabs. Each marks the lines that the other does not have, and what the
// definition at the cursor has become.

import type { Analyst } from "./analyst";
import { byId, element, paint } from "./dom";
import type { Piece, Range } from "./protocol";

interface Line {
  pieces: Piece[];
  indent: number;
  /** Its text and the name of its definition. Optimising may change a line's indentation and nothing else. */
  key: string;
}

function linesOf(listing: Piece[]): Line[] {
  const rows: Piece[][] = [[]];
  for (const piece of listing) {
    for (const part of piece.text.split(/(?<=\n)/)) {
      rows.at(-1)?.push({ ...piece, text: part });
      if (part.endsWith("\n")) rows.push([]);
    }
  }
  let definition = "";
  return rows.map((pieces) => {
    const text = pieces.map((piece) => piece.text).join("");
    definition = text.match(/^\S+/)?.[0] ?? definition;
    return { pieces, indent: text.search(/[^ ]|$/), key: text.trim() && `${definition} ${text.trim()}` };
  });
}

/** The style sheet wraps a long line, and indents the rest of it further than its start. */
function draw({ pieces, indent }: Line, changed: boolean): HTMLElement {
  const line = element(changed ? "mark" : "span", "line", paint(pieces));
  line.style.setProperty("--indent", `${indent}ch`);
  return line;
}

/** Scrolls to the definition at the cursor, if that is out of sight. */
function follow(holder: HTMLElement, marked: HTMLElement): void {
  const [box, sight] = [marked.getBoundingClientRect(), holder.getBoundingClientRect()];
  const inSight =
    box.height < sight.height
      ? box.top >= sight.top && box.bottom <= sight.bottom
      : box.top < sight.bottom && box.bottom > sight.top;
  if (!inSight) holder.scrollTop += box.top - sight.top;
}

function fill(holder: HTMLElement, lines: Line[], shared: Set<string>): void {
  const marked = element("span", "at-cursor");
  const all = new DocumentFragment();
  for (const line of lines) {
    const parent = line.pieces[0]?.atCursor ? all.appendChild(marked) : all;
    parent.append(draw(line, !shared.has(line.key)));
  }
  holder.replaceChildren(all);
  if (marked.isConnected) follow(holder, marked);
}

/** Brings a tab up to date. It returns false if an edit overtook it. */
export async function showListing(name: "mil" | "optimised", analyst: Analyst, cursor: Range): Promise<boolean> {
  const optimised = name === "optimised";
  const wantsRewrites = () => optimised && byId<HTMLInputElement>("rewrites").checked;
  const rewrites = wantsRewrites();
  const own = await (rewrites ? analyst.ask("rewrites", {}) : analyst.ask("mil", { ...cursor, optimised }));
  const other = rewrites ? own : own && (await analyst.ask("mil", { ...cursor, optimised: !optimised }));
  if (!own || !other || rewrites !== wantsRewrites()) return false;
  const shared = new Set(linesOf(other).map(({ key }) => key));
  const lines = linesOf(own);
  fill(byId(`${name}-text`), lines, shared);
  const marked = `Marked lines are ${optimised ? "the optimiser's work" : "changed by the optimiser"}.`;
  const legend = lines.every(({ key }) => shared.has(key)) ? "The optimiser changes nothing here." : marked;
  byId(`${name}-legend`).textContent = rewrites ? "Each part before and after, and its law." : legend;
  return true;
}
