// What the status bar says about a workflow.
import { counted, figure, percentage } from "./figures";
import { type Outcome, toNumber } from "./outcome";

export interface Status {
  /** With VS Code's $(icon) notation. */
  text: string;
  /** Plain text, since it quotes names from the document. */
  tooltip: string;
  tone: "plain" | "warning" | "error";
}

const mostListed = 10;

function listed(lines: string[]): string[] {
  if (lines.length <= mostListed) return lines;
  return [...lines.slice(0, mostListed), `and ${lines.length - mostListed} more`];
}

function figuresOf({ results = {} }: Outcome): { reliability: string; cost: string; time: string } {
  const value = (name: string) => toNumber(results[name] ?? 0);
  // Only a Step Functions definition has transitions, and only its cost has a known unit.
  const currency = "transitions" in results ? "$" : "";
  const [least, most] = [figure(value("time")), figure(value("time_high"))];
  return {
    reliability: percentage(value("reliability"), value("failure")),
    cost: currency + figure(value("cost")),
    time: least === most ? `${least} s` : `${least} to ${most} s`,
  };
}

function summaryOf(outcome: Outcome): string {
  const { reliability, cost, time } = figuresOf(outcome);
  return `${reliability} · ${cost.startsWith("$") ? cost : `cost ${cost}`} · ${time}`;
}

function describeResults(outcome: Outcome): Status {
  const { reliability, cost, time } = figuresOf(outcome);
  const requirements = outcome.requirements ?? [];
  const having = (verdict: string) => requirements.filter((each) => each.verdict === verdict);
  const [failed, undecided] = [having("fails"), having("undecided")];
  const assumed = Object.keys(outcome.assumed ?? {}).length;

  const parts = [summaryOf(outcome)];
  if (failed.length) parts.push(`${counted(failed.length, "requirement")} ${failed.length > 1 ? "fail" : "fails"}`);
  if (undecided.length) parts.push(`${counted(undecided.length, "requirement")} undecided`);
  if (assumed) parts.push(`${assumed} assumed`);

  const lines = [`Reliability: ${reliability}`, `Expected cost: ${cost}`, `Expected time: ${time}`];
  lines.push(...listed([...failed, ...undecided, ...having("holds")].map((each) => `${each.verdict}: ${each.text}`)));
  if (assumed) lines.push(`These figures rest on ${counted(assumed, "assumed value")}.`);

  const tone = failed.length ? "error" : undecided.length ? "warning" : "plain";
  const icon = { error: "error", warning: "question", plain: "pulse" }[tone];
  return { text: `$(${icon}) ${parts.join(" · ")}`, tooltip: lines.join("\n"), tone };
}

function describeErrors(outcome: Outcome, lastGood: Outcome | undefined): Status {
  const errors = outcome.diagnostics.filter((each) => each.severity === "error").map((each) => each.message);
  const heading = lastGood ? "These are the last figures from before the error." : "An error prevents any results.";
  return {
    text: lastGood ? `$(history) ${summaryOf(lastGood)} · stale` : "$(warning) sidecar: no results",
    tooltip: [heading, ...listed(errors)].join("\n"),
    // Text is broken for much of the time that one types, and a flashing colour would distract.
    tone: "plain",
  };
}

/** Remembers each document's last good figures, to show while its text is broken. */
export class Statuses {
  private readonly lastGood = new Map<string, Outcome>();

  /** Gives nothing for a document that has no workflow. */
  describe(uri: string, outcome: Outcome | null): Status | undefined {
    if (!outcome) {
      this.forget(uri);
      return undefined;
    }
    if (!outcome.results) return describeErrors(outcome, this.lastGood.get(uri));
    this.lastGood.set(uri, outcome);
    return describeResults(outcome);
  }

  forget(uri: string): void {
    this.lastGood.delete(uri);
  }
}
