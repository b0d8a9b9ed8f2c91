// The TextMate grammars. Their letters and keywords come from Mini's own grammar, so that the two cannot drift apart.
import { readFileSync } from "node:fs";
import { join } from "node:path";

const { raw } = String;
const source = readFileSync(join(import.meta.dirname, "../../../grammars/mini.grammar"), "utf8");
const rules = source.replace(/^\/\/.*$/gm, "");
const keywords = [...new Set([...rules.matchAll(/'([a-z]+)'/g)].map((match) => match[1]))];

// Oniguruma takes \xAA for a byte, and \x{AA} for a character.
const letter = /^fragment letter = \/(.*)\/;$/m
  .exec(rules)[1]
  .replace(/\\[xuU]([0-9A-F]+)/g, (_, digits) => raw`\x{${digits}}`);
const letterOrDigit = raw`(?:${letter}|[0-9\x{200C}\x{200D}])`;
// A quoted name that is still being typed ends with its line, so that the lines below keep their colours.
const quoted = raw`"(?:[^"\\]|\\.)*+(?:"|$)`;
const part = `(?:${letter}${letterOrDigit}*+|${quoted})`;

/** One of these words, unless it only starts a name, as in `ending` and `fail.rate`. */
const word = (...words) => raw`(?:${words.join("|")})(?!${letterOrDigit}|\.(?:${letter}|"))`;
const name = raw`(?!${word(...keywords)})(?>${part}(?:\.${part})*)`;

const scope = (kind) => ({ name: `${kind}.mini` });
const token = (kind, match) => ({ ...scope(kind), match });
const nameAs = (kind) => ({ ...scope(kind), patterns: [{ include: "#quoted" }] });
const loneName = (kind, after = "") => ({ match: `(${name})${after}`, captures: { 1: nameAs(kind) } });
const nameAfter = (before, beforeKind, kind, after = "") => ({
  match: raw`(${before})\s*(${name})${after}`,
  captures: { 1: scope(beforeKind), 2: nameAs(kind) },
});

const mode = "entity.name.type.mode";
const results = raw`${word("reliability", "failure", "cost", "time", "time_high", "transitions")}|(?=failure\.)${name}`;
const declarations = ["param", "op", "proc", "endproc"];
// What is left open ends where the next declaration starts.
const nextDeclaration = raw`^(?=\s*${word("param", "op", "proc", "require", "begin")})`;

export const miniGrammar = {
  name: "Mini",
  scopeName: "source.mini",
  patterns: [{ include: "#requirement" }, { include: "#fields" }, { include: "#tokens" }],
  repository: {
    requirement: {
      ...scope("meta.requirement"),
      begin: word("require"),
      beginCaptures: { 0: scope("keyword.control.require") },
      end: `(?=;)|${nextDeclaration}`,
      patterns: [token("support.variable.result", raw`(?:base\.)?(?:${results})`), { include: "#tokens" }],
    },
    fields: {
      ...scope("meta.fields"),
      begin: raw`\{`,
      beginCaptures: { 0: scope("punctuation.section.braces.begin") },
      end: raw`(\})|(?=;)|${nextDeclaration}`,
      endCaptures: { 1: scope("punctuation.section.braces.end") },
      patterns: [loneName("support.type.property-name", raw`(?=\s*:)`), { include: "#tokens" }],
    },
    tokens: {
      patterns: [
        token("comment.line.double-slash", "//.*"),
        nameAfter(word("op", "proc"), "storage.type", "entity.name.function"),
        nameAfter(word("param"), "storage.type", "variable.other.declaration"),
        nameAfter(word("fail", "on"), "keyword.control", mode),
        // Without the colon or the bar, the name starts the handler's first statement.
        nameAfter(word("catch"), "keyword.control", mode, raw`(?=\s*[:|])`),
        nameAfter(raw`\|`, "keyword.operator.alternative", mode),
        token("storage.type", word(...declarations)),
        token("keyword.operator.word", word("of")),
        token("keyword.control", word(...keywords)),
        loneName("entity.name.function.call", raw`(?=\s*\()`),
        loneName("variable.other"),
        token("constant.numeric", raw`(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?%?`),
        token("keyword.operator.comparison", "[<>]=?"),
        token("keyword.operator.assignment", "="),
        token("keyword.operator.arithmetic", "[-+*/]"),
        token("keyword.operator.alternative", raw`\|`),
        token("punctuation.terminator", ";"),
        token("punctuation.separator", "[,:]"),
        token("punctuation.section.parentheses", "[()]"),
      ],
    },
    quoted: {
      ...scope("string.quoted.double"),
      begin: '"',
      end: '"|$',
      patterns: [
        token("constant.character.escape", raw`\\(?:["\\/bfnrt]|u\h{4})`),
        token("invalid.illegal.escape", raw`\\.`),
      ],
    },
  },
};

export const profileGrammar = {
  name: "sidecar profile",
  scopeName: "source.sidecar-profile",
  patterns: [{ include: "source.mini" }],
};
