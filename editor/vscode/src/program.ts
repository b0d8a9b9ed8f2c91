// Finds the program that the settings name, and makes sure that it can serve.
import { execFile } from "node:child_process";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { delimiter, isAbsolute, join, resolve, sep } from "node:path";

/** Something for the user to mend, and the setting where they can. */
export class Problem extends Error {
  constructor(
    message: string,
    readonly setting = "sidecar.path",
  ) {
    super(message);
  }
}

export interface Surroundings {
  searchPath: string;
  home: string;
  folders: string[];
  isTrusted: boolean;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findByName(name: string, searchPath: string): string {
  // A relative entry would run whatever the open folder holds under that name.
  const folders = searchPath.split(delimiter).filter((folder) => isAbsolute(folder));
  const found = folders.map((folder) => join(folder, name)).find(isProgram);
  if (found) return found;
  throw new Problem(`The program "${name}" is not on the PATH. Install sidecar, or set sidecar.path to it.`);
}

function placesOf(path: string, { home, folders, isTrusted }: Surroundings): string[] {
  if (path.startsWith("~/")) return [join(home, path.slice(2))];
  if (isAbsolute(path)) return [path];
  const problem = (reason: string) => new Problem(`sidecar.path is "${path}", a path in the workspace, but ${reason}.`);
  if (!folders.length) throw problem("no folder is open");
  // Even the user's own setting must not run a program that came with an untrusted folder.
  if (!isTrusted) throw problem("the workspace is not trusted");
  return folders.map((folder) => resolve(folder, path.replace(/^\$\{workspaceFolder\}/, ".")));
}

/** Gives the absolute path of the program, or throws a Problem. */
export function findProgram(setting: string, surroundings: Surroundings): string {
  const path = setting.trim() || "sidecar";
  if (!path.includes("/") && !path.includes(sep)) return findByName(path, surroundings.searchPath);
  const places = placesOf(path, surroundings);
  const found = places.find(isProgram);
  if (found) return found;
  const other = places.find((place) => existsSync(place));
  const fault = other ? `${other} is not a program that can be run` : `There is no program at ${places.join(" or ")}`;
  throw new Problem(`${fault}. Set sidecar.path to the sidecar program.`);
}

const patience = 10_000;

/**
 * Runs the server on empty input, and throws a Problem with its own words if it refuses.
 * Left to the language client, a wrong argument would show as five crashes and no reason.
 */
export function tryProgram(program: string, extra: string[], folder: string | undefined): Promise<void> {
  return new Promise((accept, refuse) => {
    const child = execFile(program, ["lsp", ...extra], { cwd: folder, timeout: patience }, (error, _, complaint) => {
      // The protocol has a server end with 1 if it was not told to shut down.
      if (!error || (error.code === 1 && !complaint)) {
        accept();
        return;
      }
      const ending = error.killed
        ? "it did not end with its input"
        : `it ended with ${error.signal ?? error.code ?? ""}`;
      const reason = complaint.trim().split("\n")[0] || ending;
      const blamesArguments = extra.length > 0 && error.code === 2 && !reason.includes("'lsp'");
      const setting = blamesArguments ? "sidecar.arguments" : "sidecar.path";
      refuse(new Problem(`"${[program, "lsp", ...extra].join(" ")}" does not start: ${reason}`, setting));
    });
    child.stdin?.end();
  });
}
