"""`watch` follows saves, profiles and folders."""

import shutil
from pathlib import Path

import pytest

from .machines import scope, state, text_of
from .program import ROOT, check, close_to, codes, rows, sidecar, write
from .watcher import Watcher, costing, save


@pytest.mark.parametrize("store", [write, save], ids=["in place", "by rename"])
def test_prints_at_the_start_and_once_for_each_change(store):
    with Watcher(write("a.mini", costing(1))) as watcher:
        assert watcher.report() == check("a.mini").report
        for cost, change in [(2, 1), (5, 3), (1, -4)]:
            store("a.mini", costing(cost))
            report = watcher.report()
            assert (report["results"]["cost"], report["change"]["cost"]) == (cost, change)


def test_text_shows_the_change_in_each_result():
    flow = "op a { reliability: %s, cost: %s }; begin a(); end"
    with Watcher(write("a.mini", flow % (0.9, 3)), form="text") as watcher:
        assert rows(watcher.out.until("cost")) == [["cost", "3"]]
        save("a.mini", flow % (0.95, 1))
        assert rows(watcher.out.until("reliability"))[0][:3] == ["reliability", "95%", "+5 points"]
        assert rows(watcher.out.until("cost")) == [["cost", "1", "-2"]]


def test_only_the_changed_workflow_prints():
    with Watcher(write("a.mini", costing(1)), write("b.mini", costing(2))) as watcher:
        assert [watcher.cost(), watcher.cost()] == [1, 2]
        save("a.mini", costing(1))
        save("notes.txt", "nothing")
        save("b.mini", costing(3))
        assert watcher.cost() == 3


def test_failed_requirement_does_not_end_it():
    with Watcher(write("a.mini", costing(3)), "--require", "cost < 2") as watcher:
        assert watcher.report()["requirements"][0]["verdict"] == "fails"
        save("a.mini", costing(1))
        assert watcher.report()["requirements"][0]["verdict"] == "holds"


def test_strict_objects_as_check_does_and_goes_on():
    flow = write("a.mini", "op unused {};\n" + costing(1))
    with Watcher(flow, "--strict", form="text") as watcher:
        assert watcher.err.until("--strict") in sidecar("check", flow, "--strict").err
        save(flow, costing(7))
        watcher.out.until("+6")
    assert "--strict" not in watcher.err.rest()


def long_mini(seconds):
    calls = "".join(f"for {count} do a(); endfor;\n" for count in seconds)
    return f"op a {{ time: 1 }};\nbegin\n{calls}end\n"


def long_machine(seconds):
    waits = {f"S{i}": state("Wait", f"S{i + 1}", Seconds=wait) for i, wait in enumerate(seconds)}
    return text_of(scope(**waits, **{f"S{len(seconds)}": state("Pass")}))


@pytest.mark.parametrize("places", [[2500], [3, 1700, 4990]], ids=["one place", "distant places"])
@pytest.mark.parametrize(("name", "build"), [("a.mini", long_mini), ("a.json", long_machine)])
def test_save_becomes_small_edits(name, build, places):
    seconds = [1] * 5000
    with Watcher(write(name, build(seconds)), "--stats") as watcher:
        first = watcher.report()["stats"]
        for place in places:
            seconds[place] = 20
        save(name, build(seconds))
        report = watcher.report()
    assert report["results"]["time"] == sum(seconds)
    for work in ("tokens_lexed", "nodes_built", "nodes_evaluated"):
        assert 0 < report["stats"][work] < first[work] / 20, work


@pytest.mark.parametrize("profile", ["a.profile", "sidecar.profile"])
def test_profile_is_created_edited_and_removed(profile):
    with Watcher(write("a.mini", costing(1))) as watcher:
        assert watcher.cost() == 1
        for cost in (2, 3):
            save(profile, f"op a {{ cost: {cost} }};")
            assert watcher.cost() == cost
        Path(profile).unlink()
        assert watcher.cost() == 1


def test_named_profile_in_another_folder():
    profile = write("elsewhere/live.profile", "op a { cost: 2 };")
    with Watcher(write("flows/a.mini", costing(1)), "--profile", profile) as watcher:
        assert watcher.cost() == 2
        save(profile, "op a { cost: 3 };")
        assert watcher.cost() == 3


def test_new_files_and_subfolders():
    with Watcher(".") as watcher:
        watcher.err.until("waiting")
        for cost, name in enumerate(["a.mini", "new/deep/b.mini", "new/deep/c.mini", "new/deep/b.mini"]):
            save(name, costing(cost))
            report = watcher.report()
            assert (report["file"], report["results"]["cost"]) == (name, cost)


def test_file_that_is_briefly_gone():
    with Watcher(write("a.mini", costing(1))) as watcher:
        assert watcher.cost() == 1
        Path("a.mini").rename("a.mini~")
        write("a.mini", costing(2))
        assert watcher.cost() == 2


def test_folder_that_goes_and_comes_back():
    write("flows/a.mini", costing(1))
    with Watcher("flows") as watcher:
        assert watcher.cost() == 1
        shutil.rmtree("flows")
        assert codes(watcher.report()) == ["unreadable"]
        save("flows/a.mini", costing(2))
        assert watcher.cost() == 2


def test_file_that_is_half_written():
    with Watcher(write("a.mini", costing(1))) as watcher:
        assert watcher.cost() == 1
        with open("a.mini", "w", encoding="utf-8") as file:
            print(costing(2)[:20], end="", file=file, flush=True)
            assert "results" not in watcher.report()
            file.write(costing(2)[20:])
        assert watcher.cost() == 2


@pytest.mark.parametrize(
    ("name", "text"), [("a.mini", long_mini([1, 2])), ("a.json", long_machine([1, 2]))], ids=["mini", "json"]
)
def test_syntax_errors_and_recovery(name, text):
    with Watcher(write(name, text[:-5])) as watcher:
        assert "syntax" in codes(watcher.report())
        for saved in (text, text.replace(":", "", 1), text.replace("2", "3")):
            save(name, saved)
            report = watcher.report()
            report.pop("change", None)
            assert report == check(name).report


def test_follows_the_files_of_its_language_and_keeps_its_readings():
    grammar = (ROOT / "grammars/arithmetic.grammar").read_text()
    schema = (ROOT / "attrs/arithmetic.attr").read_text()
    language = ["--grammar", write("own/a.grammar", grammar), "--attrs", write("own/a.attr", schema)]
    with Watcher(write("sum", "x + 1"), *language, "--set", "x=1", "--feed", "-") as watcher:
        watcher.feed("x=10\n")
        assert [watcher.report()["results"]["value"] for _ in range(2)] == [2, 11]
        save("own/a.attr", schema.replace("= whole.value", "= 2 * whole.value"))
        assert watcher.report()["change"] == {"value": 11}
        save("own/a.grammar", "a = ")
        assert watcher.report()["file"] == "own/a.grammar"
        save("sum", "x + 2")
        assert watcher.report()["results"] == {"value": 24}
        save("own/a.grammar", grammar.replace("'+'", "'plus'"))
        assert watcher.report()["diagnostics"][0]["file"] == "sum"
        save("sum", "x plus 3")
        assert watcher.report()["results"] == {"value": 26}


def test_change_of_a_reliability_near_1_keeps_its_digits():
    flow = "op a { fail x: %s }; begin a(); end"
    with Watcher(write("a.mini", flow % "1e-20")) as watcher:
        watcher.report()
        save("a.mini", flow % "3e-20")
        assert watcher.report()["change"]["reliability"] == close_to(-2e-20)
