// Starts, stops and asks the language server.
import { type Disposable, EventEmitter, type LogOutputChannel, type TextDocument, workspace } from "vscode";
import { CodeLensRequest, LanguageClient, RevealOutputChannelOn } from "vscode-languageclient/node";
import { documentSelector } from "./documents";
import type { Outcome } from "./outcome";
import { Problem } from "./program";
import { serverCommand } from "./settings";

export class Server {
  /** Why the server is not running, if it should be. */
  problem: Problem | undefined;

  private readonly changes = new EventEmitter<void>();
  /** Fires when any document's results, or the problem, may have changed. */
  readonly onDidChange = this.changes.event;

  private readonly profiles = workspace.createFileSystemWatcher("**/*.profile");
  private client: LanguageClient | undefined;
  private refreshes: Disposable | undefined;
  private queue = Promise.resolve();

  constructor(private readonly log: LogOutputChannel) {}

  /** Restarts take turns, since a client cannot be stopped while it is starting. */
  restart(): Promise<void> {
    return (this.queue = this.queue.then(() => this.stop()).then(() => this.start()));
  }

  async close(): Promise<void> {
    await (this.queue = this.queue.then(() => this.stop()));
    this.profiles.dispose();
    this.changes.dispose();
  }

  /** Gives null for a document without a workflow, and undefined if the server cannot say. */
  async results(document: TextDocument): Promise<Outcome | null | undefined> {
    const client = this.client;
    if (!client?.isRunning()) return undefined;
    this.followRefreshes(client, document);
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    try {
      return await client.sendRequest<Outcome | null>("sidecar/results", { textDocument });
    } catch (error) {
      // The document is not open there yet, or the server has just ended. Either is followed by a change.
      this.log.debug(`sidecar/results: ${String(error)}`);
      return undefined;
    }
  }

  /** The server asks for new lenses when a profile changes on disk, even one outside the workspace. */
  private followRefreshes(client: LanguageClient, document: TextDocument): void {
    const lenses = client.getFeature(CodeLensRequest.method).getProvider(document);
    this.refreshes?.dispose();
    this.refreshes = lenses?.onDidChangeCodeLensEmitter.event(() => this.changes.fire());
  }

  private async start(): Promise<void> {
    this.problem = undefined;
    try {
      const client = new LanguageClient("sidecar", "sidecar", await serverCommand(), {
        documentSelector,
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        synchronize: { fileEvents: this.profiles },
        middleware: {
          // Asking only after an edit has gone out keeps the answer from being one keystroke old.
          sendNotification: async (type, next, parameters) => {
            await next(type, parameters);
            this.changes.fire();
          },
        },
      });
      client.onDidChangeState(() => this.changes.fire());
      this.client = client;
      await client.start();
    } catch (error) {
      this.problem = error instanceof Problem ? error : new Problem(`The server did not start: ${String(error)}`);
      this.log.error(this.problem.message);
    }
    this.changes.fire();
  }

  private async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    try {
      if (client?.needsStop()) await client.dispose();
    } catch (error) {
      // The client kills a server that does not end, so the next one can start regardless.
      this.log.warn(`The server did not stop in good order: ${String(error)}`);
    }
  }
}
