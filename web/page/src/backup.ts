// What guards the user's work when storage does not: the list of removed files, the
// warning that something is not stored, and a download of everything.

import { button, byId, download, element, notify, onClick } from "./dom";
import { baseOf } from "./names";
import { isWork, keptKeys, recall, takeIn, unsavedKeys, watchSaving } from "./storage";
import { programOf, type Sheet, type Workspace } from "./workspace";
import { firstInZip, zip } from "./zip";

/** The first file of the download. It has what the plain files beside it cannot hold. */
interface Backup {
  polyWork: 1;
  files: unknown[];
  /** The rest of the work, by its keys in storage. */
  progress: Record<string, unknown>;
}

const isProgress = (key: string) => isWork(key) && !key.startsWith("file:");

function downloadAll({ sheets, removed }: Workspace): void {
  const progress = keptKeys()
    .filter(isProgress)
    .map((key) => [key, recall(key)]);
  const backup: Backup = { polyWork: 1, files: sheets.map(programOf), progress: Object.fromEntries(progress) };
  const archive = zip([
    { name: "poly-work.json", text: JSON.stringify(backup, null, 2) },
    ...sheets,
    ...removed.map(({ name, text }, i) => ({ name: `removed/${i + 1}/${baseOf(name)}`, text })),
  ]);
  download("poly-work.zip", archive);
}

/** Takes back a download of everything, or its first file, since Safari unpacks archives as they arrive. */
export async function openBackup(file: File, workspace: Workspace): Promise<void> {
  const text = (await firstInZip(file)) ?? (await file.text());
  const backup: Partial<Backup> | null = await new Response(text).json().catch(() => null);
  if (backup?.polyWork !== 1 || !Array.isArray(backup.files)) throw new Error("it is not one that “Download all” made");
  const programs = backup.files.flatMap((value) => programOf(value) ?? []);
  const folder = workspace.openTogether(programs, "restored");
  notify(folder ? `Yours have changed since, so these files are in \`${folder}\`.` : "Your work is back.");
  const question = "Replace your progress in the exercises with what this download holds?";
  for (const [key, value] of Object.entries(backup.progress ?? {})) {
    if (!isProgress(key) || JSON.stringify(recall(key)) === JSON.stringify(value)) continue;
    if (recall(key) === null || confirm(question)) takeIn(key, value);
  }
}

function connectRemoved(workspace: Workspace, focusEditor: () => void): void {
  const row = (sheet: Sheet) => {
    const bringBack = button("bring-back", "Bring back", () => {
      byId("work-box").hidePopover();
      workspace.bringBack(sheet);
      focusEditor();
    });
    const erase = button("erase quiet", "Delete", () => {
      if (!confirm(`Delete ${sheet.name} for good?`)) return;
      workspace.erase(sheet);
      byId("download-all").focus();
    });
    bringBack.ariaLabel = `Bring back ${sheet.name}`;
    erase.ariaLabel = `Delete ${sheet.name}`;
    const when = new Date(Number(sheet.removed)).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const label = element("span", "", element("code", "", sheet.name), " ", element("small", "is-faint", when));
    return element("li", "", label, bringBack, erase);
  };
  let drawn: string | undefined;
  const draw = () => {
    const { removed } = workspace;
    const wanted = removed.map(({ key }) => key).join();
    if (wanted === drawn) return;
    drawn = wanted;
    byId("removed-files").replaceChildren(...removed.map(row));
    byId("none-removed").hidden = removed.length > 0;
  };
  workspace.subscribe(draw);
  draw();
}

function connectWarning(workspace: Workspace): void {
  const matters = (key: string) => isWork(key) && !workspace.sheets.some((s) => s.key === key && s.untouched);
  const atRisk = () => unsavedKeys().some(matters);
  let asked = false;
  const look = () => {
    byId("unsaved").hidden = !atRisk();
    // Firefox puts this question to the user, so it waits until there is work to keep.
    if (asked || !navigator.userActivation?.hasBeenActive || !keptKeys().some(matters)) return;
    asked = true;
    navigator.storage?.persist?.().catch(() => {});
  };
  watchSaving(look);
  look();
  addEventListener("beforeunload", (event) => {
    if (atRisk()) event.preventDefault();
  });
}

export function connectBackup(workspace: Workspace, focusEditor: () => void): void {
  connectRemoved(workspace, focusEditor);
  connectWarning(workspace);
  for (const id of ["download-all", "download-unsaved"]) onClick(id, () => downloadAll(workspace));
}
