import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { figure, percentage } from "../../src/figures";
import { type Outcome, toNumber } from "../../src/outcome";
import { program } from "../places";

test("only certainty is 100%", () => {
  assert.equal(percentage(1, 0), "100%");
  assert.equal(percentage(0.999999, 1e-6), "99.9999%");
  assert.equal(percentage(1, 1e-30), ">99.99999999999%");
  for (let rest = 0.9; rest > 1e-20; rest *= 0.93) assert.notEqual(percentage(1 - rest, rest), "100%");
});

test("fractions of any length are read", () => {
  const zeros = "0".repeat(400);
  assert.equal(toNumber("3/4"), 0.75);
  assert.equal(toNumber("-1/2"), -0.5);
  assert.equal(toNumber("0"), 0);
  assert.equal(toNumber("inf"), Infinity);
  assert.equal(toNumber(`3${zeros}/4${zeros}`), 0.75);
  assert.equal(toNumber(`1/1${zeros}`), Number.MIN_VALUE);
  assert.equal(toNumber(`1${zeros}/3`), Infinity);
});

test("figures are written as the program writes them", () => {
  const failures = ["0", "1", "0.97", "0.0202", "3.7e-5", "1.23e-9", "1e-20"];
  const costs = ["0", "0.00508176", "1.23456e-12", "999.96", "1234567.8", "2.5e20", "120"];
  for (const [index, failure] of failures.entries()) {
    const input = `op a { fail x: ${failure}, cost: ${costs[index] ?? ""} }; begin a(); end`;
    const check = (...options: string[]) => execFileSync(program, ["check", "-", ...options], { input }).toString();
    const shown = (name: string) => new RegExp(`^ +${name} +(\\S+)`, "m").exec(check())?.[1];
    for (const options of [[], ["--exact"]]) {
      const { results } = JSON.parse(check("--format", "json", ...options)) as Outcome;
      const value = (name: string) => toNumber(results?.[name] ?? NaN);
      assert.equal(percentage(value("reliability"), value("failure")), shown("reliability"));
      assert.equal(figure(value("cost")), shown("cost"));
    }
  }
});
