"""sidecar diff --base, in scratch repositories."""

import os
import subprocess
from pathlib import Path

import pytest

from .machines import scope, task, text_of
from .program import codes, says, sidecar, write
from .test_diff import OLD, diff
from .watcher import costing


def git(*arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    return subprocess.run(["git", *identity, *arguments], check=True, capture_output=True).stdout


def commit():
    git("add", "-A")
    git("commit", "--allow-empty", "-m", "x")


@pytest.fixture(autouse=True)
def _repository(tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    Path("repository").mkdir()
    monkeypatch.chdir("repository")
    git("init", "-b", "main")


def statuses(*arguments):
    return {report["file"]: report["status"] for report in diff("--base", *arguments).reports}


def test_every_workflow_is_shown_as_what_has_become_of_it():
    for name, text in {
        "same": costing(1),
        "edited": costing(2),
        "moved": OLD,
        "gone": "begin fail; end",
    }.items():
        write(f"flows/{name}.mini", text)
    write("flows/machine.json", text_of(scope(A=task())))
    for name in ("package.json", "node_modules/x.mini", ".hidden/x.mini"):
        write(name, '{"inner": {"StartAt": 1}}')
    commit()
    write("flows/edited.mini", costing(3))
    write("flows/new.mini", "begin skip; end")
    write("elsewhere é.mini", OLD.replace("retry 2", "retry 1"))
    for name in ("moved.mini", "gone.mini", "machine.json"):
        os.remove(f"flows/{name}")
    before = git("status", "--porcelain")
    run = diff("--base", "main", "--require", "cost <= 2 * base.cost")
    moved, edited, gone, machine, new, same = run.reports
    assert [each["status"] for each in run.reports] == [
        "renamed",
        "changed",
        "deleted",
        "deleted",
        "added",
        "unchanged",
    ]
    assert (moved["base_file"], len(moved["causes"])) == ("flows/moved.mini", 1)
    assert (edited["base"]["cost"], edited["results"]["cost"]) == (2, 3)
    assert "results" not in gone and "base" in machine and not {"base", "causes"} & set(new)
    assert (new["requirements"], len(same["requirements"]), run.status) == ([], 1, 0)
    assert git("status", "--porcelain") == before


def test_each_side_has_its_own_profiles(monkeypatch):
    write("sub/a.mini", "begin a(); b(); c(); d(); end")
    for name, op in [("sub/sidecar", "a"), ("sub/a", "b"), ("peak", "c")]:
        write(f"{name}.profile", f"op {op} {{ cost: 1 }};".encode("utf-16"))
    commit()
    for name, op in [("sub/sidecar", "a"), ("sub/a", "b"), ("peak", "c"), ("untracked", "d")]:
        write(f"{name}.profile", f"op {op} {{ cost: 10 }};")
    monkeypatch.chdir("sub")
    report = diff(
        "--base", "HEAD", "--profile", "../peak.profile", "--profile", "../untracked.profile"
    ).report
    assert (report["file"], report["base"]["cost"], report["results"]["cost"]) == ("a.mini", 13, 40)
    assert [cause["file"] for cause in report["causes"]] == [
        "../peak.profile",
        "a.profile",
        "sidecar.profile",
    ]


def test_paths_choose_the_workflows_even_those_that_are_gone():
    for name in ("a/x.mini", "ab/x.mini", "gone/x.mini"):
        write(name, costing(1))
    commit()
    git("rm", "-r", "gone")
    assert statuses("HEAD", "./a/", "a/x.mini") == {"./a/x.mini": "unchanged"}
    assert statuses("HEAD", "gone") == statuses("HEAD", "gone/x.mini") == {"gone/x.mini": "deleted"}
    assert statuses("HEAD", Path("a").absolute()) == {str(Path("a/x.mini").absolute()): "unchanged"}
    assert codes(diff("--base", "HEAD", "never").report) == ["unreadable"]


def test_a_link_is_followed_within_the_revision():
    write("a.mini", "begin a(); end")
    os.symlink(write("values.txt", "op a { cost: 1 };"), "a.profile")
    commit()
    write("values.txt", "op a { cost: 2 };")
    assert diff("--base", "HEAD").report["base"]["cost"] == 1


def test_a_broken_version_on_either_side_is_not_taken_for_none():
    write("mended.mini", "begin oops")
    write("broken.json", text_of(scope(A=task())))
    commit()
    write("mended.mini", costing(1))
    write("broken.json", "oops")
    run = diff("--base", "HEAD")
    broken, mended = run.reports
    assert (run.status, broken["status"], "results" in broken) == (2, "changed", False)
    assert (mended["results"]["cost"], mended["diagnostics"][0]["file"]) == (1, "HEAD:mended.mini")


def test_when_nothing_has_changed_it_takes_one_line():
    write("a.mini", OLD)
    commit()
    write("a.mini", "// hello\n" + OLD)
    for form in ("text", "markdown"):
        assert len(sidecar("diff", "--base", "HEAD", "--format", form).out.splitlines()) == 1


@pytest.mark.parametrize("revision", ["nope", "--output=x", "$(touch x)", "HEAD~5", "", "HEAD..HEAD"])
def test_an_unknown_revision_says_what_to_do(revision):
    write("a.mini", OLD)
    commit()
    run = sidecar("diff", f"--base={revision}")
    assert run.status == 2
    assert says(run.err, "knows no revision ... git fetch")
    assert not Path("x").exists()


def test_a_shallow_clone_says_what_to_do(monkeypatch):
    write("a.mini", OLD)
    commit()
    commit()
    git("clone", "--depth=1", Path.cwd().as_uri(), "../shallow")
    monkeypatch.chdir("../shallow")
    assert says(sidecar("diff", "--base", "HEAD~1").err, "shallow clone ... fetch-depth: 0")


def test_without_a_repository_or_git_it_says_so(monkeypatch):
    assert says(
        sidecar("diff", "--base", "HEAD", Path(write("../plain/a.mini", OLD)).parent).err, "a git repository"
    )
    monkeypatch.setenv("PATH", "/nonexistent")
    assert says(sidecar("diff", "--base", "HEAD").err, "needs git")


COIN = "dtmc module m s: [0..2]; [] s=0 -> {0}: (s'=1) + 1-{0}: (s'=2); [] s>0 -> true; endmodule"


def test_search_of_a_revision_finds_what_that_of_a_folder_does():
    write("m.pm", COIN.format(0.5)), write("m.props", "P=? [ F s=1 ]"), write("Perl.pm", "1;")
    write("X.JSON", text_of(scope(A=task())))
    commit()
    write("m.pm", COIN.format(0.25))
    assert statuses("HEAD") == {"X.JSON": "unchanged", "m.pm": "changed"}


def test_properties_that_the_revision_lacks_serve_both_versions():
    write("m.pm", COIN.format(0.5))
    commit()
    write("m.pm", COIN.format(0.25))
    report = diff("--base", "HEAD", "m.pm", "--props", write("new.props", '"one": P=? [ F s=1 ]')).report
    assert (report["base"], report["results"]) == ({"one": 0.5}, {"one": 0.25})
