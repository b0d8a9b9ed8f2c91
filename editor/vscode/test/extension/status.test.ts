import assert from "node:assert/strict";
import { test } from "node:test";
import type { Outcome } from "../../src/outcome";
import { Statuses } from "../../src/status";

const results = { reliability: 0.9904, failure: 0.0096, cost: 0.00532, time: 1.25, time_high: 1.25 };
const good: Outcome = { file: "a.mini", results, requirements: [], assumed: {}, diagnostics: [] };
const broken: Outcome = {
  file: "a.mini",
  diagnostics: [{ severity: "error", code: "syntax", message: "expected ';'" }],
};

function describe(outcome: Outcome) {
  return new Statuses().describe("a", outcome) ?? assert.fail("no status");
}

test("the status has the reliability, the cost and the time", () => {
  const { text, tone } = describe(good);
  assert.deepEqual([text, tone], ["$(pulse) 99.04% · cost 0.00532 · 1.25 s", "plain"]);
});

test("a definition's status has dollars, both bounds on the time, and what is assumed", () => {
  const { text } = describe({
    ...good,
    results: { ...results, time_high: 3, transitions: 4 },
    assumed: { a: 1, b: 2 },
  });
  assert.equal(text, "$(pulse) 99.04% · $0.00532 · 1.25 to 3 s · 2 assumed");
});

test("requirements that do not hold stand out, and come first among many", () => {
  const holding = Array.from({ length: 20 }, () => ({ text: "cost < 9", verdict: "holds" as const }));
  const failing = describe({ ...good, requirements: [...holding, { text: "time < 1", verdict: "fails" }] });
  assert.equal(failing.tone, "error");
  assert.match(failing.text, /^\$\(error\) 99.04%.* · 1 requirement fails$/);
  assert.match(failing.tooltip, /\nfails: time < 1\nholds: .*\nand 11 more$/s);

  const undecided = describe({ ...good, requirements: [{ text: "time < 1", verdict: "undecided" }] });
  assert.equal(undecided.tone, "warning");
  assert.match(undecided.text, /1 requirement undecided$/);
});

test("broken text keeps its own last figures, marked as stale, until it is closed", () => {
  const statuses = new Statuses();
  statuses.describe("a", good);
  assert.equal(statuses.describe("a", broken)?.text, "$(history) 99.04% · cost 0.00532 · 1.25 s · stale");
  assert.match(statuses.describe("a", broken)?.tooltip ?? "", /expected ';'/);
  assert.equal(statuses.describe("b", broken)?.text, "$(warning) sidecar: no results");
  statuses.forget("a");
  assert.equal(statuses.describe("a", broken)?.text, "$(warning) sidecar: no results");
});

test("a document without a workflow has no status", () => {
  const statuses = new Statuses();
  statuses.describe("a", good);
  assert.equal(statuses.describe("a", null), undefined);
});
