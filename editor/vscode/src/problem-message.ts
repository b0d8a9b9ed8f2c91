// Says why the server is not running: once for each attempt, and only to someone who has a workflow before them.
import { type Command, commands, Disposable, window, workspace } from "vscode";
import { wantsProgram } from "./documents";
import type { Problem } from "./program";
import type { Server } from "./server";
import { openSetting } from "./settings";

async function show(problem: Problem): Promise<void> {
  const tryAgain: Command = { title: "Try Again", command: "sidecar.restart" };
  const choice = await window.showErrorMessage(problem.message, openSetting(problem.setting), tryAgain);
  if (choice) await commands.executeCommand(choice.command, ...((choice.arguments ?? []) as unknown[]));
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
