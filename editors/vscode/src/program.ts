import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { workspace } from "vscode";

/** The command that starts poly. No shell reads the setting, so its `~` is expanded here. */
export function program(): string {
  const path = workspace.getConfiguration("poly").get<string>("path") || installedName();
  return path.replace(/^~(?=[/\\])/, () => homedir());
}

/** The .deb calls the program poly-repl, since on Debian `poly` is a compiler of Standard ML. */
function installedName(): string {
  const { PATH = "" } = process.env;
  return PATH.split(delimiter).some((folder) => existsSync(join(folder, "poly-repl"))) ? "poly-repl" : "poly";
}
