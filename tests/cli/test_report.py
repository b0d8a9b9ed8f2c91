"""sidecar report: the command, and its page in a real browser."""

import json
import os
import re
import shlex
import shutil
from pathlib import Path

import pytest

from .browser import Browser
from .program import ROOT, check, close_to, says, sidecar, write

CHECKOUT, AGENT, ORDER = (
    ROOT / "examples" / name for name in ("checkout.mini", "support-agent.mini", "order.asl.json")
)
BURDENS = ("failure", "cost", "time")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not (shutil.which("chromium") and shutil.which("dot")):
        pytest.skip("scripts/test --all installs Chromium and Graphviz")
    running = Browser(tmp_path_factory.mktemp("chromium"))
    yield running
    running.close()


class Page:
    """A report, as its reader sees it."""

    def __init__(self, browser, *arguments, **screen):
        self.made = sidecar("report", *arguments, "-o", "report.html")
        self.browser = browser
        browser.open("report.html", **screen)

    def all(self, selector, expression="each.textContent"):
        return self.browser.run(
            f"(selector) => [...document.querySelectorAll(selector)].map((each) => {expression})", selector
        )

    def shown(self, selector):
        texts = self.all(selector, "each.checkVisibility() ? each.textContent : null")
        return [text for text in texts if text is not None]

    def enter(self, name, kind, value, event):
        self.browser.run(
            """(name, kind, value, event) => {
                const rows = [...document.querySelectorAll("#sliders li")];
                const row = rows.find((each) => each.dataset.name === name);
                const input = row.querySelector(`[type=${kind}]`);
                input.focus();
                input.value = value;
                input.dispatchEvent(new Event(event));
            }""",
            *(name, kind, value, event),
        )

    def slide(self, name, notch):
        self.enter(name, "range", notch, "input")

    def type(self, name, text):
        self.enter(name, "text", text, "change")

    def click(self, selector):
        self.all(selector, "each.click()")

    @property
    def results(self):
        tiles = self.all(".tile", "[each.firstChild.textContent, each.children[1].title]")
        return {name: float(value) for name, value in tiles if value}

    @property
    def verdicts(self):
        return self.all("#requirements .verdict", "each.classList[1]")

    @property
    def arguments(self):
        """Those of the command that the page says would give its figures."""
        program, command, *arguments = shlex.split(self.shown("#command")[0])
        assert (program, command) == ("sidecar", "check")
        return arguments


def expect_shares(page, report):
    rows = page.all("#parts tr", "[...each.children].slice(2).map((cell) => Number(cell.title))")
    assert len(rows) == len(report["parts"])
    for row, part in zip(rows, report["parts"], strict=True):
        shares = [part["within"][burden] / (report["results"][burden] or 1) for burden in BURDENS]
        assert row == pytest.approx([part["runs"], *shares], rel=1e-8, abs=1e-10), part["name"]


def expect_ranking(page, text):
    table = text.partition("what to improve first")[2].splitlines()[1:16]
    expected = sorted(re.findall(r"[-+][\d.]+%", line) for line in table)
    rows = page.all("#ranking tr", "[...each.children].map((cell) => cell.textContent.replace('−', '-'))")
    assert sorted([cell for cell in row[2:] if cell] for row in rows) == expected
    assert table[0].strip().startswith(rows[0][0])


def expect_agreement(page, *arguments):
    report = check(*arguments).report
    assert page.results == close_to({name: report["results"][name] for name in page.results})
    assert "reliability" in page.results
    assert page.verdicts == [each["verdict"] for each in report["requirements"]]
    expect_shares(page, sidecar("explain", "--format", "json", *arguments).report)
    expect_ranking(page, sidecar("explain", *arguments).out)


def task(**fields):
    return {"Type": "Task", "Resource": "arn", **(fields if "Next" in fields else {**fields, "End": True})}


def machine(states):
    return {"StartAt": next(iter(states)), "States": states}


# ---- The command ----


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "report needs one file to write"),
        (["-o", "a.html", "-o", "b.html"], "report needs one file to write"),
        (["-o", "a.html", "--exact"], "--exact does not go with report"),
        (["-o", "a.html", "--format", "json"], "--format does not go with report"),
        (["-o", "a.html", "--set", "has_coupon=2"], "out-of-range"),
        (["-o", "missing/a.html"], "cannot write missing/a.html"),
    ],
)
def test_bad_usage_writes_nothing(options, words):
    run = sidecar("report", CHECKOUT, *options)
    assert (run.status, run.out, os.listdir()) == (2, "", [])
    assert says(run.err, words)


def test_a_failing_requirement_still_gives_a_page():
    run = sidecar("report", CHECKOUT, "--require", "cost < 0", "-o", "-")
    assert (run.status, run.err) == (1, "sidecar: the requirement cost < 0 fails\n")
    assert run.out.startswith("<!doctype html>") and run.out.endswith("</html>\n")


# ---- Sliders ----


def test_mini_follows_its_sliders(browser):
    page = Page(browser, CHECKOUT)
    expect_agreement(page, CHECKOUT)
    own = page.results
    page.slide("pays_by_wallet", 20)
    page.type("charge_card.fail.declined", "12%")
    expect_agreement(page, CHECKOUT, "--set", "pays_by_wallet=0.1,charge_card.fail.declined=0.12")
    assert "fails" in page.verdicts
    page.click("#reset")
    assert (page.results, page.arguments) == (own, [str(CHECKOUT)])


def test_a_definition_follows_its_sliders(browser):
    page = Page(browser, ORDER)
    page.slide("Book carrier.fail.CarrierUnavailable", 150)
    expect_agreement(page, ORDER, "--set", "Book carrier.fail.CarrierUnavailable=0.15")
    page.slide("In stock? -> Charge card", 40)
    assert "In stock? -> Place back order=0.4" in page.arguments
    assert {"60%", "40%"} <= set(page.all(".edge text"))
    expect_agreement(page, *page.arguments)


def test_options_carry_over_to_the_command(browser):
    profile = write("it's.profile", "param budget = 0.03; require cost <= budget;")
    page = Page(browser, AGENT, "--profile", profile, "--set", "routine=0.2", "--require", "time < 9")
    page.type("routine", "1/3")
    page.type("budget", "0.001")
    page.slide("accepted", 200)
    expect_agreement(page, *page.arguments)


def test_a_large_map_that_tolerates_failures(browser):
    each = {
        "Type": "Map",
        "ToleratedFailureCount": 3,
        "ItemProcessor": machine({"Work": task()}),
        "End": True,
    }
    page = Page(browser, write("m.asl.json", json.dumps(machine({"Each": each}))), "--set", "Each.items=500")
    assert page.shown("#assumed-count") == ["3 assumed values"]
    assert "Each.items" in page.shown("#counts")[0]
    page.type("Work.reliability", "0.99")
    expect_agreement(page, *page.arguments)
    assert page.shown("#assumed-count") == ["2 assumed values"]


def test_a_tiny_failure_keeps_its_digits(browser):
    page = Page(browser, write("w.mini", "op a { reliability: 0.999999999999 }; begin a(); a(); end"))
    page.slide("a.reliability", 100)
    assert page.results["failure"] == close_to(5e-12)


def test_the_keyboard_moves_a_slider_and_the_curve_follows(browser):
    page = Page(browser, CHECKOUT)
    curve = page.all("#curve .line", "each.getAttribute('d')")
    page.slide("has_coupon", 100)
    browser.press("ArrowRight", 39)
    assert page.arguments[1:] == ["--set", "has_coupon=0.505"]
    assert page.shown("#against") == ["has_coupon"]
    assert page.all("#curve .line", "each.getAttribute('d')") != curve


def test_colours_follow_the_switch_and_the_sliders(browser):
    text = "op a { fail x: 10%, cost: 1 }; op b { fail x: 0, cost: 3 }; begin a(); b(); end"
    page = Page(browser, write("w.mini", text))
    fills = page.all(".step .outline", "getComputedStyle(each).fill")
    assert page.all(".step .share") == ["100%", ""]
    page.type("b.fail.x", "1")
    assert page.all(".step .share") == ["10.0%", "90.0%"]
    assert page.all(".step .outline", "getComputedStyle(each).fill") != fills
    page.click("[value=cost]")
    assert page.all(".step .share") == ["27.0%", "73.0%"]


# ---- Never a wrong number ----

LOOP = "param again = 0.5; op a { reliability: 1, cost: 1 }; begin while again do a(); endwhile; end"


@pytest.mark.parametrize(("value", "code"), [("1", "endless-loop"), ("1.5", "out-of-range")])
def test_no_figures_where_the_formula_is_not_valid(browser, value, code):
    page = Page(browser, write("w.mini", LOOP), "--require", "cost < 5")
    page.type("again", value)
    assert page.shown("#command-instead") == [
        f"sidecar check w.mini --require 'cost < 5' --set again={value}"
    ]
    assert code in check(*page.arguments).out
    assert not (page.results or page.verdicts or page.shown("#ranking tr, #parts tr, #curve circle"))
    assert not any(page.all(".share"))
    page.type("again", "0.75")
    assert not page.shown("#not-valid")
    assert page.results["cost"] == 3


def test_a_reliability_of_one_has_no_modes_left_to_scale(browser):
    path = write("w.mini", "op a { fail busy: 1% }; begin try a(); catch busy: skip; endtry; end")
    page = Page(browser, path, "--profile", write("perfect.profile", "op a { reliability: 1 };"))
    page.type("a.reliability", "0.5")
    expect_agreement(page, *page.arguments)


def test_what_is_no_number_is_taken_back(browser):
    page = Page(browser, write("w.mini", LOOP))
    page.type("again", "0,7")
    assert page.shown("#bad-number") and page.arguments == ["w.mini"]
    assert page.all("[data-name=again] [type=text]", "each.value") == ["0.5"]


def test_a_tie_is_too_near_to_tell(browser):
    page = Page(browser, write("w.mini", LOOP), "--require", "cost <= 1", "--require", "cost <= 3")
    assert page.verdicts == ["holds", "holds"]
    page.type("again", "0.75")
    assert page.shown("#requirements .verdict") == ["✕ fails", "≈ too near to tell"]


# ---- The page ----


def test_every_statement_is_drawn(browser):
    text = """op a { fail x: 1%, fail y: 1% }; proc p do a(); endproc; proc empty do endproc;
        begin p(); empty(); skip; if 0.5 then endif; if 0.1 then fail; else for 2 do endfor; endif;
        choose case 0.1: fail z; case 0.2: endchoose; while 0.5 do endwhile; repeat until 0.5;
        repeat retry while 0.5 on x do a(); endretry; until 0.5; par any a(); and a(); endpar;
        try try a(); catch x: endtry; catch y: a(); catch endtry; end"""
    page = Page(browser, write("w.mini", text))
    assert page.all("#diagram svg", "1") == [1, 1]
    assert sorted(page.all(".node .label")) == sorted(
        ["p", "empty", "skip", "0.1", "fail", "for 2", "choose", "fail z", *["0.5"] * 4, *["a"] * 6]
    )
    assert sorted(page.all(".catch text")) == ["catch", "catch x", "catch y"]
    assert "retry while 0.5 on x" in page.all(".group tspan")


NAMES = [
    "</script><script>document.title='x'",
    "<img src=x onerror=alert(1)>",
    "<!--<script>",
    "a\"b'c\\N\\G\\",
    "two\nlines \x1b[31m",
    "🚀 &amp; ]]> a=b, c",
    "__proto__",
]


def as_shown(name):
    return name.replace("\n", "\\n").replace("\x1b", "\\u001b")


def hostile_mini():
    quoted = [json.dumps(name) for name in NAMES]
    ops = "".join(f"op {name} {{ fail {name}: 1%, cost: 1 }};" for name in quoted)
    return write("<b>'.mini", f"{ops} begin {''.join(f'{name}();' for name in quoted)} end")


def hostile_definition():
    states = {
        name: task(Next=after, Catch=[{"ErrorEquals": [name], "Next": "Done"}])
        for name, after in zip(NAMES, [*NAMES[1:], "Done"], strict=True)
    }
    return write("<b>'.asl.json", json.dumps(machine({**states, "Done": {"Type": "Succeed"}})))


@pytest.mark.parametrize("make", [hostile_mini, hostile_definition])
def test_names_stay_text(browser, make):
    path = make()
    page = Page(browser, path)
    assert page.shown("h1") == [path]
    assert page.all("script, img, b", "each.localName") == ["script", "script"]
    for selector in (".node .label", "#parts th"):
        assert page.all(selector)[: len(NAMES)] == [as_shown(name) for name in NAMES]
    for name in NAMES:
        page.type(f"{name}.cost", "7")
    assert page.results["cost"] == close_to(check(*page.arguments).results["cost"])
    assert page.results["cost"] > 40


def test_nothing_is_fetched(browser):
    page = Page(browser, ORDER)
    page.slide("Charge card.cost", 7)
    requests = [each["request"]["url"] for each in browser.seen("Network.requestWillBeSent")]
    assert requests == [Path("report.html").resolve().as_uri()]
    assert not browser.seen("Log.entryAdded")
    assert browser.run("() => fetch('data:,text').then(() => 'allowed', () => 'refused')") == "refused"


def test_a_narrow_screen_does_not_scroll_sideways(browser):
    page = Page(browser, ORDER, width=360, scheme="dark")
    assert page.all("html", "each.scrollWidth <= each.clientWidth") == [True]


@pytest.mark.parametrize(
    ("dot", "words"),
    [
        (None, "Graphviz is not installed"),
        ("exit 1", "could not lay it out"),
        ("echo {}", "could not lay it out"),
    ],
)
def test_without_graphviz_the_rest_is_kept(browser, monkeypatch, dot, words):
    if dot:
        Path(write("bin/dot", f"#!/bin/sh\n{dot}\n")).chmod(0o755)
    monkeypatch.setenv("PATH", str(Path("bin").resolve()))
    page = Page(browser, CHECKOUT)
    assert page.made.status == 0
    assert words in page.made.err and words in page.shown("#no-chart")[0]
    page.slide("has_coupon", 200)
    expect_agreement(page, CHECKOUT, "--set", "has_coupon=1")


@pytest.mark.skipif(not shutil.which("dot"), reason="scripts/test --all installs Graphviz")
@pytest.mark.parametrize(
    "workflow", [CHECKOUT, AGENT, ORDER, ROOT / "examples/trading.mini"], ids=lambda path: path.name
)
def test_every_run_gives_the_same_bytes(workflow):
    assert len({sidecar("report", workflow, "-o", "-").out for _ in range(8)}) == 1


def test_too_large_to_draw_keeps_the_sliders(browser):
    page = Page(browser, write("w.mini", f"op a {{ cost: 1 }}; begin {'a();' * 401} end"))
    assert "too large" in page.shown("#no-chart")[0]
    page.type("a.cost", "2")
    assert page.results["cost"] == 802


@pytest.mark.parametrize(
    ("opening", "closing"), [("a();", ""), ("if 1 then ", "endif;")], ids=["long", "deep"]
)
def test_a_huge_workflow_gets_a_reduced_page(browser, opening, closing):
    text = f"op a {{ cost: 1 }}; begin {opening * 100_000} a(); {closing * 100_000} end"
    page = Page(browser, write("w.mini", text))
    assert page.results["cost"] == check("w.mini").results["cost"]
    assert "too large" in page.shown("#no-sliders")[0]
    assert "a.cost" in page.shown("#explanation")[0]
    assert Path("report.html").stat().st_size < 200_000


def test_a_language_of_your_own_has_its_results(browser):
    folder = ROOT / "examples/own-language"
    options = ["--grammar", folder / "recipe.grammar", "--attrs", folder / "recipe.attr"]
    page = Page(browser, folder / "soup.recipe", *options)
    assert page.shown("#no-chart")
    assert page.results and page.results.items() <= check(*page.arguments).results.items()


def test_another_schema_has_sliders_and_a_ranking(browser):
    page = Page(browser, ROOT / "examples/thesis/v1.mini", "--attrs", "classic")
    page.slide(page.all("#sliders li", "each.dataset.name")[0], 50)
    assert page.results == close_to(check(*page.arguments).results)
    expect_ranking(page, sidecar("explain", *page.arguments).out)
