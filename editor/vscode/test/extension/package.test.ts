// The .vsix that scripts/package-vscode makes.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import type Manifest from "../../package.json";
import { root } from "../places";

const archive = join(root, "build/sidecar.vsix");
const read = (path: string) => execFileSync("unzip", ["-p", archive, join("extension", path)]).toString();
const manifest = JSON.parse(read("package.json")) as typeof Manifest;

test("the package holds what its manifest names, its licences, and nothing else", () => {
  const { languages, grammars } = manifest.contributes;
  const named = [manifest.main, ...languages.map((each) => each.configuration), ...grammars.map((each) => each.path)];
  const expected = [...named, "package.json", "readme.md", "dist/LICENSE.txt", "dist/NOTICES.txt"];
  const held = execFileSync("unzip", ["-Z1", archive, "extension/*"]).toString().trim().split("\n");
  assert.deepEqual(new Set(held), new Set(expected.map((path) => join("extension", path))));
  assert.match(read("dist/NOTICES.txt"), /^vscode-languageclient .*Permission is hereby granted/ms);
});

test("the bundle needs only Node and VS Code", () => {
  const required = [...read(manifest.main).matchAll(/\brequire\("([^"]+)"\)/g)].map((match) => match[1] ?? "");
  assert.deepEqual(new Set(required.filter((name) => !isBuiltin(name))), new Set(["vscode"]));
});

test("an untrusted workspace can change none of the settings", () => {
  const settings = Object.keys(manifest.contributes.configuration.properties);
  assert.deepEqual(manifest.capabilities.untrustedWorkspaces.restrictedConfigurations, settings);
});

test("the extension has the program's version", () => {
  const version = /AC_INIT\(\[sidecar\], \[(.*?)\]/.exec(readFileSync(join(root, "configure.ac"), "utf8"))?.[1];
  assert.equal(manifest.version, version);
});
