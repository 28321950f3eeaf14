// The controls of the workspace: the row of files, the handouts, the switches,
// and opening and saving.

import type { Analyst } from "./analyst";
import { connectBackup, openBackup } from "./backup";
import { base64Of, byId, download, element, messageOf, notify, onClick } from "./dom";
import { baseOf, fileName, folderOf } from "./names";
import { site } from "./site";
import { defaults, type Workspace } from "./workspace";

/** poly itself reads no larger file. */
const largestFile = 16 << 20;

/** Says so if the current file could not have the name that was wanted for it. */
function explainName(wanted: string, { current }: Workspace): void {
  if (current.name === fileName(wanted)) return;
  notify(`Another file is already the module that \`${wanted}\` would be, so this one is \`${current.name}\`.`);
}

/** Opens files from the user's disk. poly decodes them, so they may be in any encoding that it reads. */
async function openAll(files: File[], workspace: Workspace, analyst: Analyst): Promise<void> {
  for (const file of files) {
    try {
      if (file.size > largestFile) throw new Error(`the limit is ${largestFile >> 20} MiB`);
      if (/\.(zip|json)$/i.test(file.name)) {
        await openBackup(file, workspace);
        continue;
      }
      const text = await analyst.call("decode", { bytes: await base64Of(file) });
      workspace.open({ ...workspace.current, name: file.name, text }, "user");
      explainName(file.name, workspace);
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
  onClick("save", () => download(baseOf(workspace.current.name), workspace.current.text));

  const dragged = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation(); // or the editor would paste the file into the current one
    if (event.type === "drop") openAll([...event.dataTransfer.files], workspace, analyst);
  };
  addEventListener("dragover", dragged, true);
  addEventListener("drop", dragged, true);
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
    workspace.open({ ...workspace.current, name: `${folderOf(workspace.current.name)}program.ml`, text: "" }, "user");
    focusEditor();
  });
  onClick("rename-file", () => {
    const name = prompt("The file's name. Other files see util.ml as the module Util.", workspace.current.name);
    if (!name) return;
    const kind = /\.(ml|mli|mil)\s*$/i.test(name) ? "" : (workspace.current.name.match(/\.\w+$/)?.[0] ?? "");
    workspace.update({ name: name + kind });
    explainName(name + kind, workspace);
  });
  onClick("close-file", () => {
    const { current } = workspace;
    workspace.close(current);
    if (workspace.removed.includes(current)) notify(`\`${current.name}\` is removed. “Files…” can bring it back.`);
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
  connectBackup(workspace, focusEditor);
  connectHandouts(workspace, showProgram);
  connectSwitches(workspace);
}
