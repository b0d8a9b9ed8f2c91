// After any edits, the server must say what `sidecar check` says of the text that Microsoft's model ends up with.
import assert from "node:assert/strict";
import { test } from "node:test";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Outcome } from "../../src/outcome";
import { example } from "../places";
import { Session } from "./session";

const rounds = Number(process.env.SIDECAR_EDIT_ROUNDS ?? 60);

/** Marsaglia's xorshift, since Math.random takes no seed. */
class Random {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) % limit;
  }

  pick<Item>(items: Item[]): Item {
    return items[this.below(items.length)] ?? assert.fail("nothing to pick");
  }
}

interface Edit {
  start: number;
  end: number;
  text: string;
}

/** For each language, places where an edit keeps the text sound, and what may go there. */
const soundEdits: Record<string, [RegExp, string[]][]> = {
  mini: [
    [/(?<=\(\);)/g, [' "😀é"();', '\r\n"😀é"(); // 𝒳\r\n', "\rskip;\n", ' retry 1 do "😀é"(); endretry;']],
    [/(?<=time: )[\d.]+/g, ["0.25", "3", "\r\n1e-2"]],
    [/ "😀é"\(\);(?= )/g, [""]],
  ],
  json: [
    [/(?<="Resource": ")/g, ["😀", "é𝒳", "支"]],
    [/(?<="(MaxAttempts|IntervalSeconds)": )\d+/g, ["1", "2", "\r\n3"]],
    [/(?<=",)\s+(?=")/g, [" ", "\r\n", "\r", "\n\n"]],
  ],
};
const debris = ["", "😀", '"', "\r\n", ";", "}", "𝒳 (", "endif", "// é"];

function soundEdit(random: Random, document: TextDocument): Edit | undefined {
  const [pattern, texts] = random.pick(soundEdits[document.languageId] ?? []);
  const matches = [...document.getText().matchAll(pattern)];
  if (!matches.length) return undefined;
  const match = random.pick(matches);
  return { start: match.index, end: match.index + match[0].length, text: random.pick(texts) };
}

function wildEdit(random: Random, text: string): Edit {
  // The protocol has no position inside a character, nor between CR and LF.
  const settle = (offset: number) =>
    offset - Number(/^(\r\n|[\ud800-\udbff].)$/s.test(text.slice(offset - 1, offset + 1)));
  const start = settle(1 + random.below(text.length - 1));
  return { start, end: settle(Math.min(text.length, start + random.below(40))), text: random.pick(debris) };
}

/** Makes an edit in the model, and gives the change for the server. */
function make(random: Random, document: TextDocument, { start, end, text }: Edit) {
  const range = { start: document.positionAt(start), end: document.positionAt(end) };
  const old = document.getText();
  // Replacing the whole text makes the model count its lines afresh, which it must if a CR has met an LF.
  TextDocument.update(document, [{ text: old.slice(0, start) + text + old.slice(end) }], document.version + 1);
  const isAtLineEnd = /[\r\n]/.test(old.charAt(end));
  if (isAtLineEnd && random.below(2)) range.end.character += 1000;
  return { range, text };
}

function assertSame(actual: Outcome | null, expected: Outcome, text: string): void {
  const essence = ({ results, requirements, assumed, diagnostics }: Outcome) => ({
    results: results && Object.keys(results),
    requirements,
    assumed,
    // Which phrase takes the blame for a syntax error may depend on the order of the edits.
    diagnostics: results ? diagnostics : diagnostics.some((each) => each.severity === "error"),
  });
  assert.ok(actual, text);
  assert.deepEqual(essence(actual), essence(expected));
  for (const [name, value] of Object.entries(expected.results ?? {})) {
    const difference = Math.abs(Number(actual.results?.[name]) - Number(value));
    assert.ok(difference <= 1e-12 * Number(value), `${name} of ${text}`);
  }
}

const workflows = {
  "checkout.mini": `op "😀é" { reliability: 0.999, time: 0.5 };\n${example("checkout.mini")}`,
  "order.asl.json": example("order.asl.json"),
};

for (const [name, original] of Object.entries(workflows)) {
  for (const [seed, lineEnd] of [
    [20121, "\n"],
    [77003, "\r\n"],
  ] as const) {
    test(`random edits to ${name} with ${JSON.stringify(lineEnd)}, seed ${seed}`, async (context) => {
      const random = new Random(seed);
      const session = await Session.start(context);
      session.write("order.profile", example("order.profile"));
      const document = await session.open(name, original.replaceAll("\n", lineEnd));
      const compare = async () => {
        const expected = session.check(name, document.getText());
        assertSame(await session.results(document), expected, document.getText());
        return expected;
      };

      let broken = 0;
      for (let round = 0; round < rounds; round++) {
        const changes = [];
        for (let count = 1 + random.below(3); count > 0; count--) {
          const edit = soundEdit(random, document);
          if (edit) changes.push(make(random, document, edit));
        }
        await session.sendChanges(document, changes);
        assert.ok((await compare()).results, document.getText());

        const sound = document.getText();
        const edit = wildEdit(random, sound);
        await session.sendChanges(document, [make(random, document, edit)]);
        if (!(await compare()).results) broken++;
        await session.sendChanges(document, [make(random, document, undoing(document.getText(), sound, edit))]);
        assert.equal(document.getText(), sound);
      }
      assert.ok(broken > 0 && broken < rounds, "the wild edits should leave both broken and sound texts");
    });
  }
}

/** The edit that takes `text` back to `sound`, widened where an end of it has come between a CR and an LF. */
function undoing(text: string, sound: string, edit: Edit): Edit {
  const splitsLineEnd = (offset: number) => Number(text.startsWith("\r\n", offset - 1));
  const end = edit.start + edit.text.length;
  const [before, after] = [splitsLineEnd(edit.start), splitsLineEnd(end)];
  return { start: edit.start - before, end: end + after, text: sound.slice(edit.start - before, edit.end + after) };
}
