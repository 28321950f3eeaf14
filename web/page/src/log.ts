// The output. It keeps only the latest text, and draws less often as drawing gets
// slow, so a program that prints without end cannot freeze the page.

import { byId, element, paint } from "./dom";
import { linkTo } from "./places";
import type { Piece } from "./protocol";

// Text is weighed by what it costs to lay out: a unit for a character, and more for a line.
const lineWeight = 40;
const capacity = 300_000;
/** Text goes into blocks of about this weight, since a browser lays out again only the block that changes. */
const blockWeight = 10_000;

interface Block {
  node: HTMLElement;
  weight: number;
}

function weigh(text: string): number {
  let weight = text.length;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) weight += lineWeight;
  return weight;
}

/** Cuts a long text into parts that each fit a block, at the ends of lines where it can. */
const parts = (text: string): string[] => text.match(/(?:[^\n]{0,200}\n){1,100}|[^\n]{1,2000}\n?/gu) ?? [];

/** Returns the width of an element in characters, less a margin, or 0 while it is hidden. */
export function columnsOf(node: HTMLElement): number {
  const ruler = element("span", "", "0".repeat(10));
  node.append(ruler);
  const columns = Math.floor((node.clientWidth * 10) / ruler.getBoundingClientRect().width) - 5;
  ruler.remove();
  return columns >= 20 ? columns : 0;
}

export class Log {
  private readonly node = byId("log");
  private readonly cutNote = element("p", "cut", "Earlier output has been cut.");
  private blocks: Block[] = [];
  private pending: Piece[] = [];
  private pendingWeight = 0;
  private cut = false;
  private midLine = false;
  private timer = 0;
  private delay = 0;

  get columns(): number {
    return columnsOf(this.node);
  }

  write(pieces: Piece[]): void {
    for (const { text, role, place } of pieces) {
      for (const part of parts(text)) this.pending.push({ text: part, role, place });
      this.pendingWeight += weigh(text);
      if (text) this.midLine = !text.endsWith("\n");
    }
    if (this.pendingWeight > capacity) this.dropPending();
    this.timer ||= setTimeout(() => this.draw(), this.delay);
  }

  /** Writes a line of the page's own, and scrolls to it. */
  line(...pieces: Piece[]): void {
    this.write([{ text: this.midLine ? "\n" : "" }, ...pieces, { text: "\n" }]);
    this.node.scrollTop = this.node.scrollHeight;
  }

  clear(): void {
    this.node.replaceChildren();
    this.blocks = [];
    this.pending = [];
    this.pendingWeight = 0;
    this.cut = this.midLine = false;
  }

  /** Drops text that would be pushed out as soon as it was drawn. */
  private dropPending(): void {
    let dropped = 0;
    for (const { text } of this.pending) {
      if (this.pendingWeight <= capacity) break;
      this.pendingWeight -= weigh(text);
      dropped++;
    }
    this.pending.splice(0, dropped);
    for (const block of this.blocks.splice(0)) block.node.remove();
    this.cut = true;
  }

  private draw(): void {
    const { node } = this;
    const started = performance.now();
    const following = node.scrollHeight - node.scrollTop - node.clientHeight < 40;
    for (const piece of this.pending.splice(0)) this.append(piece);
    let weight = this.blocks.reduce((sum, block) => sum + block.weight, 0);
    for (; weight > capacity && this.blocks[0]; this.blocks.shift()) {
      weight -= this.blocks[0].weight;
      this.blocks[0].node.remove();
      this.cut = true;
    }
    if (this.cut && !this.cutNote.isConnected) node.prepend(this.cutNote);
    if (following) node.scrollTop = node.scrollHeight;
    this.pendingWeight = this.timer = 0;
    this.delay = Math.min(1000, 4 * (performance.now() - started));
  }

  private append(piece: Piece): void {
    let block = this.blocks.at(-1);
    const atLineStart = block?.node.lastChild?.textContent?.endsWith("\n");
    if (!block || block.weight > (atLineStart ? blockWeight : 2 * blockWeight)) {
      block = { node: element("div", ""), weight: 0 };
      this.blocks.push(block);
      this.node.append(block.node);
    }
    block.node.append(piece.place ? linkTo(piece.place, paint([piece])) : paint([piece]));
    block.weight += weigh(piece.text);
  }
}
