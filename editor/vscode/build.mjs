// Writes to dist/ all that the extension ships. With --tests it compiles the tests to out/ as well.
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { build } from "esbuild";
import { miniGrammar, profileGrammar } from "./syntax/textmate.mjs";

const here = import.meta.dirname;
const forNode = { absWorkingDir: here, bundle: true, platform: "node", target: "node20", logLevel: "warning" };

/** The licences of the bundled packages, which ask to be passed on with their code. */
function notices(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file`);
    return `${name} ${version}\n\n${readFileSync(join(folder, licence), "utf8").trim()}\n`;
  });
}

process.chdir(here);
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");

const { metafile } = await build({
  ...forNode,
  entryPoints: ["src/extension.ts"],
  outdir: "dist",
  external: ["vscode"],
  minify: true,
  metafile: true,
});
writeFileSync("dist/LICENSE.txt", readFileSync("../../LICENSE"));
writeFileSync("dist/NOTICES.txt", notices(Object.keys(metafile.inputs)).join("\n\n"));
writeFileSync("dist/mini.tmLanguage.json", JSON.stringify(miniGrammar, null, 2));
writeFileSync("dist/profile.tmLanguage.json", JSON.stringify(profileGrammar, null, 2));

if (process.argv.includes("--tests")) {
  rmSync("out", { recursive: true, force: true });
  await build({
    ...forNode,
    entryPoints: readdirSync("test", { recursive: true })
      .filter((file) => file.endsWith(".test.ts"))
      .map((file) => `./test/${file}`),
    outdir: "out",
    outbase: "test",
    packages: "external",
    sourcemap: "inline",
  });
}
