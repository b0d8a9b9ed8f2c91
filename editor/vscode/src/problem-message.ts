// Says why the server is not running: once for each attempt, and only to someone who has a workflow before them.
import { commands, Disposable, window, workspace } from "vscode";
import { wantsProgram } from "./documents";
import type { Problem } from "./program";
import type { Server } from "./server";

async function show(problem: Problem): Promise<void> {
  const [openSetting, tryAgain] = ["Open Setting", "Try Again"];
  const choice = await window.showErrorMessage(problem.message, openSetting, tryAgain);
  if (choice === openSetting) await commands.executeCommand("workbench.action.openSettings", problem.setting);
  if (choice === tryAgain) await commands.executeCommand("sidecar.restart");
}

export function reportProblems(server: Server): Disposable {
  let shown: Problem | undefined;
  const consider = () => {
    const { problem } = server;
    if (!problem || problem === shown) return;
    if (!window.visibleTextEditors.some(({ document }) => wantsProgram(document))) return;
    shown = problem;
    void show(problem);
  };
  return Disposable.from(
    server.onDidChange(consider),
    window.onDidChangeVisibleTextEditors(consider),
    workspace.onDidOpenTextDocument(consider),
    workspace.onDidSaveTextDocument(consider),
  );
}
