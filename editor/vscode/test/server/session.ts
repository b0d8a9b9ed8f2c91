// The real server, behind Microsoft's protocol library. Microsoft's text model says what each edit should do.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "node:test";
import { pathToFileURL } from "node:url";
import * as protocol from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Outcome } from "../../src/outcome";
import { emptyFolder, program } from "../places";

const capabilities: protocol.ClientCapabilities = {
  workspace: { codeLens: { refreshSupport: true }, inlayHint: { refreshSupport: true } },
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    rename: { prepareSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
  },
};

/** Milliseconds after which something awaited is taken never to come. */
const patience = 20_000;

export function languageOf(name: string): string {
  return name.endsWith(".mini") ? "mini" : name.endsWith(".profile") ? "sidecar-profile" : "json";
}

/** The range of the first `part` of a document that comes after `context`. */
export function rangeOf(document: TextDocument, part: string, context = ""): protocol.Range {
  const text = document.getText();
  const start = text.indexOf(part, text.indexOf(context) + context.length);
  assert.ok(text.includes(context) && start >= 0, `${context}${part} is not in the document`);
  return { start: document.positionAt(start), end: document.positionAt(start + part.length) };
}

export function about({ uri }: TextDocument) {
  return { textDocument: { uri } };
}

export function at(document: TextDocument, part: string, context = "") {
  return { ...about(document), position: rangeOf(document, part, context).start };
}

export class Session {
  readonly folder: string;
  readonly process;
  readonly connection: protocol.ProtocolConnection;
  readonly published = new Map<string, protocol.Diagnostic[]>();
  lensRefreshes = 0;
  private readonly news = new EventEmitter();

  private constructor(context: TestContext, options: string[]) {
    context.after(async () => {
      this.connection.dispose();
      const isRunning = this.process.exitCode === null && this.process.signalCode === null;
      this.process.stdin.end();
      if (isRunning) await this.exit().finally(() => this.process.kill("SIGKILL"));
      // A sanitizer reports by a signal.
      assert.equal(this.process.signalCode, null);
    });
    this.folder = emptyFolder(context);
    this.process = spawn(program, ["lsp", "--stdio", ...options], { stdio: ["pipe", "pipe", "inherit"] });
    this.connection = protocol.createProtocolConnection(this.process.stdout, this.process.stdin);
    this.connection.onClose(() => this.connection.dispose());
    this.connection.onNotification(protocol.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) => {
      this.published.set(uri, diagnostics);
      this.news.emit("news");
    });
    this.connection.onRequest(protocol.InlayHintRefreshRequest.type, () => undefined);
    this.connection.onRequest(protocol.CodeLensRefreshRequest.type, () => {
      this.lensRefreshes++;
      this.news.emit("news");
    });
    this.connection.listen();
  }

  static async start(context: TestContext, ...options: string[]): Promise<Session> {
    const session = new Session(context, options);
    const parameters = { processId: process.pid, rootUri: null, capabilities };
    await session.connection.sendRequest(protocol.InitializeRequest.type, parameters);
    await session.connection.sendNotification(protocol.InitializedNotification.type, {});
    return session;
  }

  async exit(): Promise<number | null> {
    await once(this.process, "exit", { signal: AbortSignal.timeout(patience) });
    return this.process.exitCode;
  }

  write(name: string, text: string): void {
    writeFileSync(join(this.folder, name), text);
  }

  /** Opens a file of the folder, which need not be on disk, or an `untitled:` document. */
  async open(name: string, text: string, languageId = languageOf(name)): Promise<TextDocument> {
    const uri = name.startsWith("untitled:") ? name : pathToFileURL(join(this.folder, name)).href;
    const textDocument = { uri, languageId, version: 1, text };
    await this.connection.sendNotification(protocol.DidOpenTextDocumentNotification.type, { textDocument });
    return TextDocument.create(uri, languageId, 1, text);
  }

  /** Sends changes that the model has already had. */
  async sendChanges({ uri, version }: TextDocument, contentChanges: protocol.TextDocumentContentChangeEvent[]) {
    const parameters = { textDocument: { uri, version }, contentChanges };
    await this.connection.sendNotification(protocol.DidChangeTextDocumentNotification.type, parameters);
  }

  async change(document: TextDocument, change: protocol.TextDocumentContentChangeEvent): Promise<void> {
    await this.sendChanges(TextDocument.update(document, [change], document.version + 1), [change]);
  }

  replace(document: TextDocument, part: string, text: string, context = ""): Promise<void> {
    return this.change(document, { range: rangeOf(document, part, context), text });
  }

  async apply(document: TextDocument, edit: protocol.WorkspaceEdit | null | undefined): Promise<void> {
    const edits = edit?.changes?.[document.uri] ?? assert.fail(`no edit to ${document.uri}`);
    await this.change(document, { text: TextDocument.applyEdits(document, edits) });
  }

  results(document: TextDocument): Promise<Outcome | null> {
    return this.connection.sendRequest("sidecar/results", about(document));
  }

  async reliability(document: TextDocument) {
    return (await this.results(document))?.results?.reliability;
  }

  async lenses(document: TextDocument): Promise<string[]> {
    const lenses = await this.connection.sendRequest(protocol.CodeLensRequest.type, about(document));
    return (lenses ?? []).map(({ range, command }) => `${range.start.line}: ${command?.title ?? ""}`);
  }

  /** Waits for the server to send something that makes `look` find what it is after. */
  async until<Found>(look: () => Found | undefined | false): Promise<Found> {
    const signal = AbortSignal.timeout(patience);
    for (;;) {
      const found = look();
      if (found) return found;
      await once(this.news, "news", { signal }).catch(() => assert.fail(JSON.stringify([...this.published])));
    }
  }

  /** Waits until the document's diagnostics have just these codes. */
  diagnostics({ uri }: TextDocument, ...codes: string[]): Promise<protocol.Diagnostic[]> {
    return this.until(() => {
      const diagnostics = this.published.get(uri);
      return diagnostics?.map((each) => each.code).join() === codes.join() && diagnostics;
    });
  }

  /** What `sidecar check` says of a text in the folder. */
  check(name: string, text: string, ...options: string[]): Outcome {
    this.write(name, text);
    const { stdout } = spawnSync(program, ["check", "--format", "json", ...options, join(this.folder, name)]);
    return JSON.parse(stdout.toString()) as Outcome;
  }
}
