// The status bar item, which follows the active editor.
import { type Command, type Disposable, StatusBarAlignment, ThemeColor, window, workspace } from "vscode";
import { isServed, wantsProgram } from "./documents";
import type { Server } from "./server";
import { openSetting } from "./settings";
import { type Status, Statuses } from "./status";

/** Milliseconds in which a burst of changes makes one request. */
const pause = 30;

export class StatusBar implements Disposable {
  private readonly item = window.createStatusBarItem("sidecar.results", StatusBarAlignment.Left);
  private readonly statuses = new Statuses();
  private readonly subscriptions: Disposable[];
  private timer: NodeJS.Timeout | undefined;
  private latestUpdate = 0;

  constructor(private readonly server: Server) {
    this.item.name = "sidecar results";
    this.subscriptions = [
      server.onDidChange(() => this.schedule()),
      window.onDidChangeActiveTextEditor(() => this.schedule()),
      // A change of language closes the document and opens it again.
      workspace.onDidOpenTextDocument(() => this.schedule()),
      workspace.onDidCloseTextDocument(({ uri }) => this.statuses.forget(uri.toString())),
    ];
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.latestUpdate++;
    this.item.dispose();
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private schedule(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      void this.update();
    }, pause);
  }

  private async update(): Promise<void> {
    const update = ++this.latestUpdate;
    const document = window.activeTextEditor?.document;
    const problem = this.server.problem;
    if (!document || !isServed(document)) {
      this.item.hide();
    } else if (problem) {
      const status: Status = { text: "$(warning) sidecar is not running", tooltip: problem.message, tone: "warning" };
      this.show(wantsProgram(document) ? status : undefined, openSetting(problem.setting));
    } else {
      const outcome = await this.server.results(document);
      if (update !== this.latestUpdate) return;
      const status = outcome === undefined ? undefined : this.statuses.describe(document.uri.toString(), outcome);
      this.show(status, { title: "Show Problems", command: "workbench.actions.view.problems" });
    }
  }

  private show(status: Status | undefined, command: Command): void {
    if (!status) {
      this.item.hide();
      return;
    }
    const { text, tooltip, tone } = status;
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.backgroundColor = tone === "plain" ? undefined : new ThemeColor(`statusBarItem.${tone}Background`);
    this.item.command = command;
    this.item.show();
  }
}
