import assert from "node:assert/strict";
import { test } from "node:test";
import { indentationRules } from "../../language-configuration.json";
import { example } from "../places";

const compile = ({ pattern, flags }: { pattern: string; flags: string }) => new RegExp(pattern, flags);
const increase = compile(indentationRules.increaseIndentPattern);
const decrease = compile(indentationRules.decreaseIndentPattern);

test("the indentation rules give the examples their own layout", () => {
  for (const name of ["checkout.mini", "support-agent.mini", "order.profile"]) {
    let depth = 0;
    for (const line of example(name).split("\n").filter(Boolean)) {
      if (decrease.test(line)) depth--;
      assert.equal("  ".repeat(depth) + line.trimStart(), line);
      if (increase.test(line)) depth++;
    }
  }
});

test("keywords in names and comments do not move a line", () => {
  for (const line of ["endpoint();", "iffy();", "caseé();", "try.again();", '"if"();', "// begin", "a(); // do"]) {
    assert.ok(!increase.test(line) && !decrease.test(line), line);
  }
  for (const line of ["if p then // endif", 'if "endif" then', 'op "}" {']) assert.match(line, increase);
});
