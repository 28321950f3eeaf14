// A listing of MIL. It follows the cursor, as the other views do.

import { element, paint } from "./dom";
import type { Piece } from "./protocol";

/** Shows a listing, and marks what the definition at the cursor has become. It scrolls only if that is out of sight. */
export function showListing(holder: HTMLElement, pieces: Piece[]): void {
  const start = pieces.findIndex(({ atCursor }) => atCursor);
  if (start < 0) {
    holder.replaceChildren(paint(pieces));
    return;
  }
  const end = start + pieces.filter(({ atCursor }) => atCursor).length;
  const marked = element("span", "at-cursor", paint(pieces.slice(start, end)));
  holder.replaceChildren(paint(pieces.slice(0, start)), marked, paint(pieces.slice(end)));
  const [box, sight] = [marked.getBoundingClientRect(), holder.getBoundingClientRect()];
  const inSight =
    box.height < sight.height
      ? box.top >= sight.top && box.bottom <= sight.bottom
      : box.top < sight.bottom && box.bottom > sight.top;
  if (!inSight) holder.scrollTop += box.top - sight.top;
}
