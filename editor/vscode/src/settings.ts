// Turns the settings into the command that starts the server.
import { homedir } from "node:os";
import { type Command, env, workspace } from "vscode";
import type { Executable } from "vscode-languageclient/node";
import { findProgram, Problem, tryProgram } from "./program";

export const serverSettings = ["sidecar.path", "sidecar.arguments"];

export function openSetting(query: string): Command {
  // In a remote window, the user's own tab of the settings leaves out those that belong to a machine.
  const command = env.remoteName ? "workbench.action.openRemoteSettings" : "workbench.action.openSettings";
  return { title: "Open Setting", command, arguments: [{ query }] };
}

function isListOfStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

/** Throws a Problem unless the command works. */
export async function serverCommand(): Promise<Executable> {
  // VS Code underlines a setting of the wrong type, but hands it over all the same.
  const settings = workspace.getConfiguration("sidecar");
  const path = settings.get<unknown>("path") ?? "";
  const extra = settings.get<unknown>("arguments") ?? [];
  if (typeof path !== "string") throw new Problem("sidecar.path must be a string.");
  if (!isListOfStrings(extra)) throw new Problem("sidecar.arguments must be a list of strings.", "sidecar.arguments");

  const folders = (workspace.workspaceFolders ?? []).flatMap(({ uri }) => (uri.scheme === "file" ? [uri.fsPath] : []));
  const searchPath = process.env.PATH ?? "";
  const command = findProgram(path, { searchPath, home: homedir(), folders, isTrusted: workspace.isTrusted });
  await tryProgram(command, extra, folders[0]);
  return { command, args: ["lsp", ...extra], options: { cwd: folders[0] } };
}
