// Chains of reasons, and the panel under the editor that holds them while their
// steps are visited. It takes turns there with the list of problems.

import type { Analyst } from "./analyst";
import { byId, element, messageOf, onClick, paint, prose } from "./dom";
import { coloured } from "./language";
import { linkTo } from "./places";
import type { Range, Step } from "./protocol";

/** Lists some steps. Each names its file, unless all are in the home file. */
export function listSteps(steps: Step[], home: string): HTMLElement {
  const travels = steps.some(({ place }) => place && place.file !== home);
  const rows = steps.map(({ text, place }) => {
    const sentence = element("span", "", ...prose(text));
    if (!place) return element("li", "", sentence);
    const where = element("span", "where", travels ? `${place.file}, line ${place.line}` : `line ${place.line}`);
    return element("li", "", linkTo(place, sentence, " ", where));
  });
  return element("ul", "steps", ...rows);
}

export function showList(shown: boolean): void {
  byId("problem-list").hidden = !shown;
  byId("problems").setAttribute("aria-expanded", String(shown));
  if (shown) byId("reasons").hidden = true;
}

export function showReasons(title: (Node | string)[], ...body: Node[]): void {
  byId("reasons-title").replaceChildren(...title);
  byId("reasons-body").replaceChildren(...body);
  byId("reasons").hidden = false;
  byId("reasons-body").scrollTop = 0;
  showList(false);
}

/** Shows the reasons for the type of what is at a range. */
export async function askWhy(range: Range, analyst: Analyst): Promise<void> {
  const { name, ocaml } = analyst.workspace.current;
  try {
    const why = await analyst.ask("why", range);
    if (!why) return;
    const chains = why.chains.flatMap(({ title, steps }) => [element("h3", "", title), listSteps(steps, name)]);
    const title = element("code", "", paint(coloured(why.signature, ocaml)));
    showReasons([title], ...chains, element("p", "", ...prose(why.remark)));
  } catch (error) {
    showReasons(["Why?"], element("p", "", ...prose(messageOf(error))));
  }
  byId("reasons").focus();
}

/** Follows the next step or the one before: of the panel if that is open, and else of the problems. */
function moveAmongSteps(by: 1 | -1): void {
  if (byId("reasons").hidden) showList(byId("problem-list").hasChildNodes());
  const links = [...byId(byId("reasons").hidden ? "problem-list" : "reasons").querySelectorAll("a")];
  const at = links.findIndex((link) => link.hasAttribute("aria-current"));
  const next = links.at((at < 0 && by < 0 ? -1 : at + by) % links.length);
  next?.click();
  next?.scrollIntoView({ block: "nearest" });
}

export function connectReasons(analyst: Analyst, selection: () => Range, focusEditor: () => void): void {
  const close = () => {
    byId("reasons").hidden = true;
    focusEditor();
  };
  onClick("why", () => askWhy(selection(), analyst));
  onClick("close-reasons", close);
  byId("reasons").addEventListener("keydown", ({ key }) => key === "Escape" && close());
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !["F1", "F4"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "F1") askWhy(selection(), analyst);
    else moveAmongSteps(event.shiftKey ? -1 : 1);
  });
}
