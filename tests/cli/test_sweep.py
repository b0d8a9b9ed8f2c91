"""`sweep`, over grids and CSV files."""

import csv
import io
import os
import pty
import subprocess

import pytest

from .machines import each, scope, task, text_of
from .program import PROGRAM, ROOT, check, close_to, says, sidecar, write

LOOP = "param p = 0.5; op a { reliability: 0.9, cost: 1 }; begin while p do a(); endwhile; end"


def sweep(*options, text=LOOP):
    run = sidecar("sweep", write("a.mini", text), *options)
    return run, list(csv.DictReader(io.StringIO(run.out)))


def test_grid_has_exact_steps_and_its_last_name_varies_fastest():
    _, rows = sweep("--vary", "p=0:0.3:0.1", "--vary", "a.cost=2:1:-1")
    assert [(row["p"], row["a.cost"]) for row in rows] == [
        (p, c) for p in ("0", "0.1", "0.2", "0.3") for c in "21"
    ]


def test_many_points_come_in_order_and_are_right():
    run, rows = sweep("--vary", "p=0:0.999:0.001", "--vary", "a.reliability=0.5:1:0.01")
    assert (run.status, len(rows)) == (0, 51_000)
    for i, row in enumerate(rows):
        p, r = i // 51 / 1000, 0.5 + i % 51 / 100
        assert abs(float(row["cost"]) - p / (1 - p * r)) <= 1e-12 * p / (1 - p * r), row


@pytest.mark.parametrize(
    ("example", "varied"),
    [
        ("checkout.mini", ["lines=1:3:1", "charge_card.reliability=0.5:1:0.25"]),
        ("order.asl.json", ["Charge card.fail.CardDeclined=0:0.5:0.25", "transition_price=0:1:1"]),
        ("ingest.asl.json", ["express=0:1:1"]),
    ],
)
def test_each_row_is_what_check_gives(example, varied):
    path = ROOT / "examples" / example
    rows = list(csv.DictReader(io.StringIO(sidecar("sweep", path, *(f"--vary={one}" for one in varied)).out)))
    assert len(rows) > 1
    for row in rows:
        names = [one.split("=")[0] for one in varied]
        expected = check(path, *(f"--set={name}={row.pop(name)}" for name in names)).results
        assert {key: float(cell) for key, cell in row.items()} == close_to(dict.fromkeys(row, 0) | expected)


def test_point_out_of_range_is_named_and_has_no_numbers():
    run, rows = sweep(
        "--points", write("points.csv", "p,a.reliability\n0.5,1\n1.5,1\n\n1,1\nx,1\n0.5\n0.75,1\n")
    )
    assert (run.status, [row["cost"] for row in rows]) == (2, ["1", "", "", "", "", "3"])
    expected = [
        "row 3 (p=1.5 ... between 0 and 1",
        "row 5 ... never left",
        "row 6 ... number",
        "row 7 ... number",
    ]
    assert all(says(*pair) for pair in zip(run.err.splitlines(), expected, strict=True))


def test_value_too_near_1_for_a_double():
    points = write("points.csv", "a.reliability\n0.999999999999999999999\n")
    _, rows = sweep("--points", points, text="op a {}; begin a(); end")
    assert rows[0]["failure"] == "1e-21"


def test_name_that_the_workflow_leaves_open():
    _, rows = sweep("--vary", "p=0.5:1:0.5", text="op a { cost: 1 }; begin repeat a(); until p; end")
    assert [row["cost"] for row in rows] == ["2", "1"]


@pytest.mark.parametrize(
    "content",
    [
        '\ufeff"p" , a.cost\r\n0.5, 3\r\n',
        "p;a.cost;\r0,5;3;\r;;\r",
        "p\ta.cost\n50%\t3e0",
    ],
)
def test_csv_as_spreadsheets_save_it(content):
    run, rows = sweep("--points", write("points.csv", content), "--set", "a.reliability=1")
    assert (run.status, [row["cost"] for row in rows]) == (0, ["3"])


def test_name_that_needs_quotes():
    text = 'param "a, \\"b\\"" = 0; op a { cost: "a, \\"b\\"" }; begin a(); end'
    _, rows = sweep("--points", write("points.csv", '"a, ""b"""\n7\n'), text=text)
    assert (rows[0]['a, "b"'], rows[0]["cost"]) == ("7", "7")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "--vary ... --points"),
        (["--vary", "p=0:1"], "three numbers"),
        (["--vary", "p=0:1:0"], "step is 0"),
        (["--vary", "p=1:0:0.1"], "leads away"),
        (["--vary", "p=0:1:1e-12"], "ten million"),
        (["--vary", "p=0:1:1", "--vary", "p=0:1:1"], "twice"),
        (["--vary", "a.cots=0:1:1"], "'a.cots' ... 'a.cost'"),
        (["--points", "absent.csv"], "cannot read"),
        (["--points", os.devnull], "no header"),
    ],
)
def test_mistake(options, words):
    run, _ = sweep(*options)
    assert (run.status, run.out) == (2, "")
    assert says(run.err, words)


def test_endless_grid_streams_and_shows_progress_on_a_terminal():
    screen, terminal = pty.openpty()
    grid = ["--vary", "p=0:0.9:0.00001", "--vary", "a.cost=1:100000:1"]
    with subprocess.Popen(
        [PROGRAM, "sweep", write("a.mini", LOOP), *grid], stdout=subprocess.DEVNULL, stderr=terminal
    ) as process:
        os.close(terminal)
        shown = b""
        while b"rows" not in shown:
            shown += os.read(screen, 100)
        process.kill()
    os.close(screen)
    assert b"0%, " in shown


def test_large_map_that_tolerates_failures():
    path = write("flow.asl.json", text_of(scope(M=each(scope(B=task()), ToleratedFailureCount=1))))
    run = sidecar("sweep", path, "--set", "M.items=1000", "--vary", "B.fail.x=0.001:0.002:0.001")
    found = [float(row["reliability"]) for row in csv.DictReader(io.StringIO(run.out))]
    assert found == close_to([(1 - p) ** 1000 + 1000 * p * (1 - p) ** 999 for p in (0.001, 0.002)])


def test_a_title_above_the_header_is_named_as_the_cause():
    points = write("points.csv", "Prices\na.cost\n1\n")
    run = sidecar("sweep", write("a.mini", "op a { cost: 1 }; begin a(); end"), "--points", points)
    assert (run.status, "'Prices'" in run.err, "first line of --points" in run.err) == (2, True, True)


@pytest.mark.parametrize("declared", ["n", "n = 0", "n = -1"])
@pytest.mark.parametrize("points", ["--vary=n=0:2:1", "--points=points.csv"])
def test_mode_that_the_own_count_hides_has_its_column(declared, points):
    write("points.csv", "n\n0\n1\n2\n")
    ops = "op a { fail t: 0.1 }; op b { fail s: 0.25, fail u: 0.25 };"
    _, rows = sweep(points, text=f"param {declared}; {ops} begin for n do a(); endfor; b(); end")
    assert list(rows[0])[2:7] == ["failure", "failure.s", "failure.t", "failure.u", "cost"]
    assert [float(row["failure.t"]) for row in rows] == close_to([0, 0.1, 0.19])


def test_point_with_no_digit_after_it_is_read_with_and_without_the_formula():
    text = "param n = 0; op a { cost: 1 }; begin for n do a(); endfor; end"
    _, rows = sweep("--points", write("points.csv", "n\n0.\n1.\n2.e1\n"), text=text)
    assert [row["cost"] for row in rows] == ["0", "1", "20"]


def test_heading_whose_quoted_part_has_a_comma():
    write("points.csv", 'a.fail."x, y"\n0.25\n')
    _, rows = sweep("--points=points.csv", text='op a { fail "x, y": 0.1 }; begin a(); end')
    assert float(rows[0]["reliability"]) == 0.75
