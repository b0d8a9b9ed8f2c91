// Where the tests find things. They run in editor/vscode.
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { TestContext } from "node:test";

export const root = resolve("../..");
export const program = resolve(process.env.SIDECAR ?? join(root, "build/sidecar"));

export function example(name: string): string {
  return readFileSync(join(root, "examples", name), "utf8");
}

/** A folder for one test, with a name that has to be percent-encoded in a URI. */
export function emptyFolder(context: TestContext): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "sidecar é#")));
  context.after(() => rmSync(folder, { recursive: true }));
  return folder;
}
