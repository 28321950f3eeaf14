import { homedir } from "node:os";
import { workspace } from "vscode";

/** The command that starts poly. No shell reads the setting, so its `~` is expanded here. */
export function program(): string {
  const path = workspace.getConfiguration("poly").get<string>("path") || "poly";
  return path.replace(/^~(?=[/\\])/, () => homedir());
}
