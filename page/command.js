// The `sidecar check` command for a point, for a POSIX shell.
/** @import { Data, Point } from "./data" */
import { UNSEEN, escaped } from "./dom.js";
import { writeFraction } from "./fraction.js";

/** @type {(word: string) => string} */
const shellWord = (word) => (/^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/**
 * `--set` reads a name in quotes as a JSON string.
 * @type {(name: string) => string}
 */
function settingName(name) {
  const quoted = JSON.stringify(name).replace(UNSEEN, escaped);
  return quoted === `"${name}"` && !/[,=]|^ | $/.test(name) ? name : quoted;
}

/** @type {(data: Data, point: Point) => string} */
export function commandFor({ file, options, settings }, point) {
  // The order of settings can matter, so a value that was already set stays in its place.
  const added = [...point.keys()].filter((name) => !settings.some((setting) => setting.name === name));
  const set = [...settings, ...added.map((name) => ({ name, expression: "" }))].flatMap(({ name, expression }) => {
    const value = point.get(name);
    return ["--set", `${settingName(name)}=${value ? writeFraction(value) : expression}`];
  });
  const path = file === "<stdin>" ? "-" : /^-./.test(file) ? `./${file}` : file;
  return ["sidecar", "check", path, ...options, ...set].map(shellWord).join(" ");
}
