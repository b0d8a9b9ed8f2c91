"""Lenses, hints and hovers."""

from .editor import Editor
from .machines import each, scope, state, task, text_of
from .program import rows, sidecar, write

SHOP = """param again = 0.5;
op charge { reliability: 0.9, cost: 2, time: 1 };
op ship { cost: 6 };
proc pay do
  retry 1 do
    charge();
  endretry;
endproc;
begin
  pay();
  if again then
    ship();
  endif;
end
"""


def test_lenses_have_the_results_and_the_change_since_the_last_save(editor):
    document = editor.open("a.mini", SHOP)
    assert document.lenses() == {
        3: "reliability 99% · cost 2.2 · time 1.1 s",
        8: "reliability 99% · cost 5.17 · time 1.1 s",
    }
    document.replace("retry 1", "retry 0")
    change = " · since saving: reliability -9 points, cost -0.2, time -0.1 s"
    assert document.lenses()[3] == "reliability 90% · cost 2 · time 1 s" + change
    document.notify("didSave")
    assert document.lenses()[3] == "reliability 90% · cost 2 · time 1 s"


def test_blocks_have_hints(editor):
    assert editor.open("a.mini", SHOP).hints() == {4: "99% · cost 2.2 · 1.1 s", 10: "100% · cost 3"}


def test_the_last_good_figures_stay_with_their_lines_while_the_text_is_broken(editor):
    document = editor.open("a.mini", SHOP)
    lenses, hints = document.lenses(), document.hints()
    document.replace("op ship", "op (\n\nop ship")
    document.replace("cost: 2", "cost: 3")
    assert document.lenses() == {line + 2: f"stale: {text}" for line, text in lenses.items()}
    assert document.hints() == {line + 2: f"stale: {text}" for line, text in hints.items()}
    assert document.hover("ship()").startswith("stale")
    assert "results" not in document.report()
    document.replace("op (", "")
    assert document.lenses()[5].startswith("reliability 99% · cost 3.3 ")


def test_a_text_that_never_had_results_shows_none(editor):
    document = editor.open("a.mini", "begin if 0.5 then skip; end")
    assert (document.lenses(), document.hints(), document.ask("hover", "skip")) == ({}, {}, None)


def test_a_parallel_and_a_map_have_lenses_and_every_state_a_hint(editor):
    machine = scope(Both=state("Parallel", "All", Branches=[scope(A=task())]), All=each(scope(B=task())))
    write("flow.profile", "op A { reliability: 0.5 }; op B { reliability: 0.9 }; param All.items = 2;")
    document = editor.open("flow.asl.json", text_of(machine))
    line = {name: document.place(f'"{name}": {{')["line"] for name in ("Both", "A", "All", "B")}
    lenses, hints = document.lenses(), document.hints()
    assert [lenses[at].split()[1] for at in (0, line["Both"], line["All"])] == ["40.5%", "50%", "81%"]
    assert [hints[at].split()[0] for at in line.values()] == ["50%", "50%", "81%", "90%"]


def test_a_hover_has_results_shares_formulas_and_origins(editor):
    write("a.profile", "\nop ship { cost: 4 };")
    shown = rows(editor.open("a.mini", SHOP).hover("if again"))
    explained = sidecar("explain", "--format", "json", write("a.mini", SHOP)).report
    (ship,) = (part for part in explained["parts"] if part["name"] == "ship")
    assert ["cost", "2"] in shown
    assert [f"{100 * ship['cost'] / explained['results']['cost']:.3g}%", "of the cost"] in shown
    assert ["cost = again * ship.cost"] in shown
    assert ["ship.cost", "4", "a.profile:2"] in shown
    assert ["again", "0.5", "a.mini:1"] in shown


def test_a_hover_says_what_is_assumed(editor):
    write("flow.profile", "op A { cost: 1 };")
    shown = rows(editor.open("flow.asl.json", text_of(scope(A=task()))).hover('"A": {'))
    assert ["A.cost", "1", "flow.profile:1"] in shown
    assert ["A.reliability", "0.999", "assumed"] in shown


def test_a_name_cannot_end_the_markdown_block_that_it_is_in():
    with Editor(capabilities={"textDocument": {"hover": {"contentFormat": ["markdown"]}}}) as editor:
        shown = editor.open("a.mini", 'op "```\\n<b>" { cost: 1 }; begin "```\\n<b>"(); end').hover('"|();')
    assert shown.startswith("````text\n") and shown.endswith("\n````") and "\n<b>" not in shown
