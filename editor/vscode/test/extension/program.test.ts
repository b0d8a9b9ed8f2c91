import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { test, type TestContext } from "node:test";
import { isServed, wantsProgram } from "../../src/documents";
import { findProgram, tryProgram } from "../../src/program";
import { emptyFolder, example, program } from "../places";

/** A folder that has the program in bin/, and things of that name that cannot be run in text/ and nested/. */
function installation(context: TestContext) {
  const folder = emptyFolder(context);
  for (const inner of ["bin", "text", "nested/sidecar"]) mkdirSync(join(folder, inner), { recursive: true });
  const found = join(folder, "bin/sidecar");
  writeFileSync(found, "#!/bin/sh\necho \"sidecar: no command is called '$1'\" >&2\nexit 2\n", { mode: 0o755 });
  writeFileSync(join(folder, "text/sidecar"), "");
  return { folder, found, surroundings: { searchPath: "", home: folder, folders: [folder], isTrusted: true } };
}

test("a name is looked for on the PATH, past what cannot be run", (context) => {
  const { folder, found, surroundings } = installation(context);
  const searchPath = ["absent", "text", "nested", "bin"].map((inner) => join(folder, inner)).join(delimiter);
  for (const setting of ["sidecar", " "]) assert.equal(findProgram(setting, { ...surroundings, searchPath }), found);
});

test("a relative entry of the PATH is passed over", (context) => {
  const { folder, surroundings } = installation(context);
  const searchPath = relative(".", join(folder, "bin"));
  assert.throws(() => findProgram("sidecar", { ...surroundings, searchPath }), /not on the PATH.*sidecar\.path/);
});

test("a path may start at the root, at home or at any workspace folder", (context) => {
  const { folder, found, surroundings } = installation(context);
  const folders = [join(folder, "text"), folder];
  for (const setting of [found, "~/bin/sidecar", "bin/sidecar", "${workspaceFolder}/bin/sidecar"]) {
    assert.equal(findProgram(setting, { ...surroundings, folders }), found);
  }
});

test("an untrusted workspace does not supply the program", (context) => {
  const { found, surroundings } = installation(context);
  const untrusted = { ...surroundings, isTrusted: false };
  for (const setting of ["bin/sidecar", "${workspaceFolder}/bin/sidecar"]) {
    assert.throws(() => findProgram(setting, untrusted), /not trusted/);
  }
  assert.equal(findProgram(found, untrusted), found);
});

test("a wrong path is told apart from a file that cannot be run", (context) => {
  const { surroundings } = installation(context);
  assert.throws(() => findProgram("absent/sidecar", surroundings), /no program at .*absent\/sidecar/);
  assert.throws(() => findProgram("text/sidecar", surroundings), /text\/sidecar is not a program/);
  assert.throws(() => findProgram("bin/sidecar", { ...surroundings, folders: [] }), /no folder is open/);
});

test("a program that refuses to serve is quoted, with the setting to blame", async (context) => {
  const { folder, found } = installation(context);
  await tryProgram(program, ["--exact"], folder);
  await assert.rejects(tryProgram(program, ["--nonsense"], folder), {
    message: /does not start: .*--nonsense/,
    setting: "sidecar.arguments",
  });
  await assert.rejects(tryProgram(found, [], folder), {
    message: /no command is called 'lsp'/,
    setting: "sidecar.path",
  });
});

test("all JSON is served, but only a definition makes the program missed", () => {
  const document = (languageId: string, text = "", scheme = "file") => ({
    languageId,
    uri: { scheme, path: "/a" },
    getText: () => text,
  });
  assert.ok(isServed(document("json", "{}")));
  assert.ok(!wantsProgram(document("json", '{"name": "StartAt", "States": []}')));
  assert.ok(wantsProgram(document("json", example("order.asl.json"))));
  assert.ok(wantsProgram(document("mini", "", "untitled")));
  assert.ok(!wantsProgram(document("mini", "", "git")));
  assert.ok(!wantsProgram(document("markdown", example("order.asl.json"))));
});

test("YAML is served by its language, and Terraform and templates by their names", () => {
  const document = (path: string, languageId: string, text = "", scheme = "file") => ({
    languageId,
    uri: { scheme, path },
    getText: () => text,
  });
  assert.ok(isServed(document("/ci.yml", "yaml")));
  assert.ok(isServed(document("/main.tf", "terraform")));
  assert.ok(isServed(document("/stack.template", "plaintext")));
  assert.ok(!isServed(document("/main.tf", "terraform", "", "git")));
  assert.ok(!isServed(document("/notes.txt", "plaintext")));
  assert.ok(!wantsProgram(document("/ci.yml", "yaml", "States: []")));
  assert.ok(wantsProgram(document("/a.asl.yaml", "asl-yaml")));
  assert.ok(wantsProgram(document("/a.yaml", "yaml", "StartAt: A\nStates: {}")));
  assert.ok(wantsProgram(document("/stack.template", "plaintext", JSON.stringify('{"StartAt":"A","States":{}}'))));
});
