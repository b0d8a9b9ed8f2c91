import assert from "node:assert/strict";
import { test } from "node:test";
import * as protocol from "vscode-languageserver-protocol/node";
import { Statuses } from "../../src/status";
import { example } from "../places";
import { about, Session } from "./session";

const workflow = "op a { reliability: 0.5 };\nbegin a(); end\n";

test("an untitled document has results, in each language", async (context) => {
  const session = await Session.start(context);
  assert.equal(await session.reliability(await session.open("untitled:Untitled-1", workflow, "mini")), 0.5);
  const definition = '{"StartAt": "A", "States": {"A": {"Type": "Succeed"}}}';
  for (const language of ["json", "jsonc", "asl"]) {
    assert.equal(await session.reliability(await session.open(`untitled:${language}`, definition, language)), 1);
  }
});

test("other JSON gets nothing until it becomes a definition", async (context) => {
  const session = await Session.start(context);
  const document = await session.open("package.json", '{"name": "x", "inner": {"StartAt": 1}}');
  const broken = await session.open("broken.json", '{"name": ]');
  for (const each of [document, broken]) {
    assert.equal(await session.results(each), null);
    assert.deepEqual(await session.lenses(each), []);
  }
  assert.deepEqual([...session.published.values()].flat(), []);
  await session.change(document, { text: '{"StartAt": "A", "States": {"A": {"Type": "Fail"}}}' });
  assert.equal(await session.reliability(document), 0);
});

test("YAML, Terraform and templates have results if they hold a machine, and otherwise nothing", async (context) => {
  const session = await Session.start(context);
  const yaml = "StartAt: A\nStates:\n  A: { Type: Succeed }\n";
  const json = '{"StartAt": "A", "States": {"A": {"Type": "Succeed"}}}';
  const machine = { Type: "AWS::StepFunctions::StateMachine", Properties: { DefinitionString: json } };
  for (const [name, language, text] of [
    ["a.yaml", "yaml", yaml],
    ["untitled:Untitled-1", "asl-yaml", yaml],
    ["main.tf", "terraform", `resource "aws_sfn_state_machine" "a" {\n  definition = <<EOF\n${json}\nEOF\n}\n`],
    ["stack.template", "plaintext", JSON.stringify({ Resources: { A: machine } })],
  ] as const) {
    assert.equal(await session.reliability(await session.open(name, text, language)), 1, name);
  }
  for (const [name, language, text] of [
    ["ci.yml", "yaml", "jobs: [\n"],
    ["bucket.tf", "plaintext", 'resource "aws_s3_bucket" "a" {\n'],
    ["nginx.template", "plaintext", "server { listen ${PORT}; }\n"],
  ] as const) {
    const document = await session.open(name, text, language);
    assert.equal(await session.results(document), null, name);
    assert.deepEqual(session.published.get(document.uri) ?? [], [], name);
  }
});

test("an unsaved profile counts until it is closed, and has its workflow's results", async (context) => {
  const session = await Session.start(context);
  const profile = await session.open("a.profile", "op a { reliability: 0.25 };");
  assert.equal(await session.results(profile), null);
  const document = await session.open("a.mini", workflow);
  await session.replace(profile, "0.25", "0.75");
  assert.equal(await session.reliability(document), 0.75);
  assert.equal(await session.reliability(profile), 0.75);
  await session.connection.sendNotification(protocol.DidCloseTextDocumentNotification.type, about(profile));
  assert.equal(await session.reliability(document), 0.5);
  await assert.rejects(session.results(profile), { code: protocol.ErrorCodes.InvalidParams });
});

test("a profile that is written to disk makes the server ask for new lenses", async (context) => {
  const session = await Session.start(context);
  const document = await session.open("a.mini", workflow);
  assert.equal(await session.reliability(document), 0.5);
  let seen = session.lensRefreshes;
  session.write("sidecar.profile", "op a { reliability: 0.25 };");
  do {
    await session.until(() => session.lensRefreshes > seen);
    seen = session.lensRefreshes;
  } while ((await session.reliability(document)) !== 0.25);
  assert.match((await session.lenses(document)).join(), /25%/);
});

test("the options apply, and the status bar can read the answer", async (context) => {
  const session = await Session.start(context, "--exact", "--set", "Charge card.cost=1", "--require", "time < 1");
  session.write("order.profile", example("order.profile"));
  const outcome = await session.results(await session.open("order.asl.json", example("order.asl.json")));
  assert.match(String(outcome?.results?.reliability), /^\d+\/\d+$/);
  const { text } = new Statuses().describe("order", outcome) ?? assert.fail("no status");
  assert.match(text, /^\$\(error\) 97\.98% · \$0\.9\d+ · 3\.247 to 6\.521 s · 2 requirements fail$/);
});

test("the server outlives an unknown method, and ends when it is told to", async (context) => {
  const session = await Session.start(context);
  await assert.rejects(session.connection.sendRequest("sidecar/nonsense"), {
    code: protocol.ErrorCodes.MethodNotFound,
  });
  await session.connection.sendRequest(protocol.ShutdownRequest.type);
  const exit = session.exit();
  await session.connection.sendNotification(protocol.ExitNotification.type);
  assert.equal(await exit, 0);
});
