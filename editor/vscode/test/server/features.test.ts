import assert from "node:assert/strict";
import { test } from "node:test";
import * as protocol from "vscode-languageserver-protocol/node";
import { example } from "../places";
import { about, at, rangeOf, Session } from "./session";

const workflow = `op "😀" { time: 1 }; op charge { reliability: 0.5 };
proc pay do
  retry 1 do
    charge();
  endretry;
endproc;
begin
  "😀"(); pay();
end
`;

test("a misspelt name is marked in UTF-16 columns, and a quick fix mends it", async (context) => {
  const session = await Session.start(context);
  const document = await session.open("a.mini", workflow);
  await session.replace(document, "pay", "chrage", "begin");
  const diagnostics = await session.diagnostics(document, "unknown-name");
  const range = diagnostics[0]?.range ?? assert.fail();
  assert.deepEqual(range.start, rangeOf(document, "chrage").start);

  const parameters = { ...about(document), range, context: { diagnostics } };
  const actions = await session.connection.sendRequest(protocol.CodeActionRequest.type, parameters);
  const fix = actions?.find((action) => action.title.includes("charge"));
  assert.ok(protocol.CodeAction.is(fix));
  await session.apply(document, fix.edit);
  assert.equal(await session.reliability(document), 0.5);
});

test("a failed requirement is a diagnostic, which closing clears", async (context) => {
  const session = await Session.start(context);
  const document = await session.open("a.mini", `require reliability >= 0.8;\n${workflow}`);
  const failed = await session.until(() => session.published.get(document.uri)?.[0]);
  assert.match(document.getText(failed.range), /reliability >= 0.8/);
  await session.connection.sendNotification(protocol.DidCloseTextDocumentNotification.type, about(document));
  assert.deepEqual(await session.diagnostics(document), []);
});

test("lenses show the change until a save", async (context) => {
  const session = await Session.start(context);
  const document = await session.open("a.mini", workflow);
  const before = await session.lenses(document);
  assert.match(before.join("\n"), /^1: .*75%/m);
  assert.match(before.join("\n"), /^6: .*75%/m);

  await session.replace(document, "1", "2", "retry");
  const unsaved = await session.lenses(document);
  assert.match(unsaved.join("\n"), /^6: .*87\.5%.*\+12\.5/m);
  await session.connection.sendNotification(protocol.DidSaveTextDocumentNotification.type, about(document));
  assert.deepEqual(
    await session.lenses(document),
    await session.lenses(await session.open("b.mini", document.getText())),
  );
});

test("lenses and hints are stale while the text is broken", async (context) => {
  const session = await Session.start(context);
  const document = await session.open("a.mini", workflow);
  const shown = async () => {
    const range = rangeOf(document, document.getText());
    const hints = await session.connection.sendRequest(protocol.InlayHintRequest.type, { ...about(document), range });
    assert.ok(hints?.length);
    return [...(await session.lenses(document)), ...hints.map((hint) => JSON.stringify(hint.label))];
  };
  const before = await shown();
  await session.replace(document, "pay();", "pay(;");
  for (const text of await shown()) assert.match(text, /stale/);
  assert.equal((await session.results(document))?.results, undefined);
  await session.replace(document, "pay(;", "pay();");
  assert.deepEqual(await shown(), before);
});

test("a hover has a state's figures, and says where they come from", async (context) => {
  const session = await Session.start(context);
  const document = await session.open("order.asl.json", example("order.asl.json"));
  const hover = async () =>
    JSON.stringify(
      await session.connection.sendRequest(protocol.HoverRequest.type, at(document, '"Issue invoice": {')),
    );
  assert.match(await hover(), /markdown.*assumed/);
  await session.open("order.profile", example("order.profile"));
  assert.match(await hover(), /order\.profile/);
});

test("definition, references and rename reach across a definition and its profile", async (context) => {
  const session = await Session.start(context);
  const { connection } = session;
  const profile = await session.open("order.profile", example("order.profile"));
  const document = await session.open("order.asl.json", example("order.asl.json"));
  const before = await session.results(document);
  const use = at(document, "harge card");

  const definition = await connection.sendRequest(protocol.DefinitionRequest.type, use);
  const target = [definition].flat()[0];
  assert.ok(protocol.Location.is(target));
  assert.equal(target.range.start.line, rangeOf(document, '"Charge card": {').start.line);

  const parameters = { ...use, context: { includeDeclaration: true } };
  const references = await connection.sendRequest(protocol.ReferencesRequest.type, parameters);
  assert.deepEqual(references?.map(({ uri }) => uri).sort(), [document.uri, document.uri, profile.uri, profile.uri]);

  assert.ok(await connection.sendRequest(protocol.PrepareRenameRequest.type, use));
  const edit = await connection.sendRequest(protocol.RenameRequest.type, { ...use, newName: "Take 💳" });
  for (const [each, name] of [
    [document, "order.asl.json"],
    [profile, "order.profile"],
  ] as const) {
    await session.apply(each, edit);
    assert.equal(each.getText(), example(name).replaceAll("Charge card", "Take 💳"));
  }
  assert.deepEqual((await session.results(document))?.results, before?.results);
});

test("completion, symbols and folding know the workflow's parts", async (context) => {
  const session = await Session.start(context);
  const { connection } = session;
  const document = await session.open("a.mini", workflow);

  const symbols = await connection.sendRequest(protocol.DocumentSymbolRequest.type, about(document));
  for (const name of ["charge", "pay"])
    assert.ok(
      symbols?.some((symbol) => symbol.name === name),
      name,
    );

  const folds = await connection.sendRequest(protocol.FoldingRangeRequest.type, about(document));
  assert.deepEqual(folds?.map((fold) => fold.startLine).sort(), [1, 2, 6]);

  await session.replace(document, "pay();", "ch ");
  const completion = await connection.sendRequest(protocol.CompletionRequest.type, at(document, " ", "(); ch"));
  const items = Array.isArray(completion) ? completion : completion?.items;
  assert.ok(items?.some((item) => item.label === "charge"));
});
