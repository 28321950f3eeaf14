// The controls of the workspace: the row of files, the handouts, the switches,
// and opening and saving.

import type { Analyst } from "./analyst";
import { base64Of, byId, download, element, messageOf, notify, onClick } from "./dom";
import { site } from "./site";
import { defaults, type Workspace } from "./workspace";

/** poly itself reads no larger file. */
const largestFile = 16 << 20;

/** Opens files from the user's disk. poly decodes them, so they may be in any encoding that it reads. */
async function openAll(files: File[], workspace: Workspace, analyst: Analyst): Promise<void> {
  for (const file of files) {
    try {
      if (file.size > largestFile) throw new Error(`the limit is ${largestFile >> 20} MiB`);
      const text = await analyst.call("decode", { bytes: await base64Of(file) });
      workspace.open({ ...workspace.current, name: file.name, text }, "user");
    } catch (error) {
      notify(`Cannot open ${file.name}: ${messageOf(error)}`);
    }
  }
}

function connectDisk(workspace: Workspace, analyst: Analyst): void {
  const chooser = byId<HTMLInputElement>("chooser");
  onClick("open", () => chooser.click());
  chooser.addEventListener("change", () => {
    openAll([...(chooser.files ?? [])], workspace, analyst);
    chooser.value = ""; // so that the same file can be chosen again
  });
  onClick("save", () => download(workspace.current.name, workspace.current.text));

  const dragged = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation(); // or the editor would paste the file into the current one
    if (event.type === "drop") openAll([...event.dataTransfer.files], workspace, analyst);
  };
  addEventListener("dragover", dragged, true);
  addEventListener("drop", dragged, true);
  addEventListener("beforeunload", (event) => {
    if (workspace.atRisk) event.preventDefault();
  });
}

function connectRow(workspace: Workspace, focusEditor: () => void): void {
  const row = byId("files");
  let drawn = "";
  const draw = () => {
    const { sheets, current } = workspace;
    const wanted = [current.key, ...sheets.flatMap(({ key, name }) => [key, name])].join();
    if (wanted === drawn) return;
    drawn = wanted;
    document.title = `${current.name} · poly`;
    const buttons = sheets.map((sheet) => {
      const button = element("button", "tab", sheet.name);
      button.setAttribute("aria-current", String(sheet === current));
      button.addEventListener("click", () => {
        workspace.select(sheet);
        focusEditor();
      });
      return button;
    });
    row.replaceChildren(...buttons);
    row.scrollLeft = (buttons[sheets.indexOf(current)]?.offsetLeft ?? 0) - row.clientWidth / 3;
  };
  workspace.subscribe(draw);
  draw();

  onClick("new-file", () => {
    workspace.open({ ...workspace.current, name: "program.ml", text: "" }, "user");
    focusEditor();
  });
  onClick("rename-file", () => {
    const name = prompt("The file's name. Other files see util.ml as the module Util.", workspace.current.name);
    if (name) workspace.update({ name });
  });
  onClick("close-file", () => {
    const { current } = workspace;
    const question = `Remove ${current.name} from this browser? Unless you have saved it, it will be lost.`;
    if (current.untouched || current.text.trim() === "" || confirm(question)) workspace.close(current);
  });
}

function connectHandouts(workspace: Workspace, opened: () => void): void {
  const menu = byId<HTMLSelectElement>("handouts");
  menu.append(...site.handouts.map(({ name }) => new Option(name)));
  menu.addEventListener("change", () => {
    const handout = site.handouts.find(({ name }) => name === menu.value);
    if (handout) workspace.open({ name: handout.name, text: handout.text, ...defaults }, "handout");
    opened();
  });
  const draw = () => {
    menu.value = site.handouts.find(({ text }) => text === workspace.current.text)?.name ?? "";
  };
  workspace.subscribe(draw);
  draw();
}

function connectSwitches(workspace: Workspace): void {
  const ocaml = byId<HTMLInputElement>("ocaml");
  const order = byId<HTMLSelectElement>("order");
  order.append(...site.orders.map((layers) => new Option(layers)));
  ocaml.addEventListener("change", () => workspace.update({ ocaml: ocaml.checked }));
  order.addEventListener("change", () => workspace.update({ order: order.value }));
  const draw = () => {
    ocaml.checked = workspace.current.ocaml;
    order.value = workspace.current.order;
  };
  workspace.subscribe(draw);
  draw();
}

export function connectFiles(
  workspace: Workspace,
  analyst: Analyst,
  focusEditor: () => void,
  showProgram: () => void,
): void {
  connectDisk(workspace, analyst);
  connectRow(workspace, focusEditor);
  connectHandouts(workspace, showProgram);
  connectSwitches(workspace);
}
