import { commands, type ExtensionContext, window, workspace } from "vscode";
import { reportProblems } from "./problem-message";
import { Server } from "./server";
import { serverSettings } from "./settings";
import { StatusBar } from "./status-bar";

let running: Server | undefined;

export function activate(context: ExtensionContext): void {
  const log = window.createOutputChannel("sidecar", { log: true });
  const server = (running = new Server(log));
  context.subscriptions.push(
    log,
    new StatusBar(server),
    reportProblems(server),
    commands.registerCommand("sidecar.showLog", () => log.show()),
    commands.registerCommand("sidecar.restart", () => server.restart()),
    workspace.onDidChangeConfiguration((change) => {
      if (serverSettings.some((setting) => change.affectsConfiguration(setting))) void server.restart();
    }),
    // Either can change what a relative path means.
    workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    workspace.onDidChangeWorkspaceFolders(() => server.restart()),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.close();
}
