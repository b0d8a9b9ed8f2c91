"""The GitHub action, the pre-commit hook and the GitLab job, on scratch repositories."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml

from .fake_gh import ME
from .machines import scope, task, text_of
from .program import PATIENCE, PROGRAM, ROOT, write
from .readers import Page, read_annotations, read_junit, read_sarif
from .test_formats import CAUSE, NEW, OLD
from .watcher import costing

ACTION = yaml.safe_load((ROOT / "action.yml").read_text())
EXAMPLES = re.findall(r"```yaml\n# (\S+)\n(.*?)```", (ROOT / "docs/ci.md").read_text(), re.DOTALL)
ZERO = "0" * 40


def run(*command, **environment):
    done = subprocess.run(
        command,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=PATIENCE,
        check=False,
    )
    print(done.stdout)
    return done


def git(*arguments):
    done = run("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", *arguments)
    assert done.returncode == 0
    return done.stdout.strip()


def commit(files=None):
    for name, text in (files or {}).items():
        write(name, text)
    git("add", "-A")
    git("commit", "--allow-empty", "-m", "x")
    return git("rev-parse", "HEAD")


def script(path, text):
    Path(write(str(path), f"#!/bin/sh\n{text}\n")).chmod(0o755)


@pytest.fixture(autouse=True)
def _repository(tmp_path, monkeypatch):
    for name in list(os.environ):
        if name.startswith(("GIT_", "GITHUB_", "GH_", "CI_", "PRE_COMMIT")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    monkeypatch.setenv("PATH", f"{tmp_path}/bin:{os.environ['PATH']}")
    monkeypatch.setenv("FAKE_GH", f"{tmp_path}/gh.json")
    script("bin/gh", f'exec "{sys.executable}" -S "{ROOT}/tests/cli/fake_gh.py" "$@"')
    os.symlink(PROGRAM, "bin/sidecar")
    prepare_github()
    git("init", "-b", "main", "origin")
    monkeypatch.chdir("origin")


# ---- The action ----


def prepare_github(comments=(), refusal=None):
    write(os.environ["FAKE_GH"], json.dumps({"comments": comments, "refusal": refusal}))


def comments():
    return json.loads(Path(os.environ["FAKE_GH"]).read_text())["comments"]


def check_out(revision, depth):
    """As actions/checkout does, into a folder beside the origin."""
    folder = tempfile.mkdtemp(dir=Path.cwd().parent)
    git("init", folder)
    git("-C", folder, "remote", "add", "origin", Path.cwd().as_uri())
    git("-C", folder, "fetch", *([f"--depth={depth}"] if depth else []), "origin", revision)
    git("-C", folder, "checkout", "--detach", "FETCH_HEAD")
    return Path(folder)


@dataclass
class Step:
    status: int
    log: str
    summary: str
    outputs: dict[str, str]
    folder: Path

    def said(self, level):
        return "\n".join(each.message for each in read_annotations(self.log) if each.level == level)


def act(name, event, *, ref="refs/heads/main", revision="HEAD", depth=1, job="job", **inputs):
    """Runs the step of action.yml as the runner would, with the origin's HEAD as the event's commit."""
    inputs = {"program": str(PROGRAM)} | {key.replace("_", "-"): value for key, value in inputs.items()}
    assert inputs.keys() <= ACTION["inputs"].keys()
    event = event | {"repository": {"default_branch": "main"}}
    context = {"github": {"event": event, "token": "the token", "workflow": "CI", "job": job}}

    def look_up(match):
        value = context
        for key in match[1].split("."):
            value = value.get(key, {})
        return str(value or "")

    def expand(text):
        return re.sub(r"\$\{\{ (\S+) \}\}", look_up, text)

    context["inputs"] = {
        key: expand(each.get("default", "")) for key, each in ACTION["inputs"].items()
    } | inputs
    (step,) = ACTION["runs"]["steps"]
    folder, temporary = check_out(revision, depth), Path(tempfile.mkdtemp(dir=Path.cwd().parent))
    done = run(
        *("env", "-C", folder, "bash", "-eo", "pipefail", "-c", step["run"]),
        **{key: expand(value) for key, value in step["env"].items()},
        GITHUB_ACTION_PATH=str(ROOT),
        GITHUB_EVENT_NAME=name,
        GITHUB_OUTPUT=f"{temporary}/outputs",
        GITHUB_REF=ref,
        GITHUB_REPOSITORY="OWNER/flows",
        GITHUB_SERVER_URL="https://example.invalid",
        GITHUB_SHA=git("rev-parse", "HEAD"),
        GITHUB_STEP_SUMMARY=f"{temporary}/summary",
        RUNNER_TEMP=str(temporary),
    )
    outputs = dict(line.split("=", 1) for line in (temporary / "outputs").read_text().splitlines())
    assert (outputs.keys(), outputs["status"]) == (ACTION["outputs"].keys(), str(done.returncode))
    read_annotations(done.stdout)
    return Step(done.returncode, done.stdout, (temporary / "summary").read_text(), outputs, folder)


def open_pull_request(files):
    """Main moves on before the event, and again before the trial merge, which is left checked out."""
    commits = {"fork": commit({"pay.mini": OLD, "other.mini": costing(1)})}
    git("checkout", "-b", "topic")
    commit(files)
    commits["head"] = commit()
    git("checkout", "main")
    named = commit({"other.mini": costing(2)})
    commits["tip"] = commit({"other.mini": costing(3)})
    git("checkout", "--detach")
    git("merge", "--no-ff", "topic")
    return {"pull_request": {"number": 7, "head": {"sha": commits["head"]}, "base": {"sha": named}}}, commits


def test_pull_request_that_drops_a_retry():
    event, commits = open_pull_request({"pay.mini": NEW})
    step = act("pull_request", event, sarif_file="out.sarif", junit_file="out.xml", runs_per_month="1000")
    assert (step.status, step.outputs["base"]) == (1, commits["tip"])
    assert f"reliability 99.9% to 90%: {CAUSE}, line 5" in step.said("error")
    assert [row[0] for row in Page(step.summary).tables[0][1:]] == ["pay.mini"]
    assert "runs a month" in step.summary
    (comment,) = comments()
    assert comment["body"].endswith(step.summary)
    assert Page(comment["body"]).text.strip() == Page(step.summary).text.strip()
    assert read_sarif((step.folder / "out.sarif").read_text())[0].file == "pay.mini"
    assert read_junit((step.folder / "out.xml").read_text())["pay.mini", "reliability >= 0.99"]


@pytest.mark.parametrize("depth", [1, 0])
def test_head_of_a_pull_request_is_compared_with_where_it_forked(depth):
    event, commits = open_pull_request({"pay.mini": NEW})
    step = act("pull_request", event, revision="topic", depth=depth, comment="false")
    assert (step.outputs["base"], comments()) == (commits["fork"], [])
    assert git("-C", step.folder, "rev-parse", "--is-shallow-repository") == "false"


def test_pull_request_target_does_not_pass_for_want_of_the_change():
    event, _ = open_pull_request({"pay.mini": NEW})
    git("checkout", "main")
    step = act("pull_request_target", event)
    assert (step.status, "does not have the change" in step.said("error")) == (2, True)


def test_push_and_merge_group():
    before = commit({"pay.mini": OLD})
    commit({"pay.mini": NEW}), commit()
    for step in act("push", {"before": before}), act("merge_group", {"merge_group": {"base_sha": before}}):
        assert (step.status, step.outputs["base"], comments()) == (1, before, [])


def test_first_push_of_a_repository_adds_every_workflow():
    commit({"pay.mini": OLD})
    step = act("push", {"before": ZERO}, require="cost <= base.cost")
    assert (step.status, Page(step.summary).tables[0][1][0]) == (0, "pay.mini (added)")


@pytest.mark.parametrize(("name", "before"), [("push", ZERO), ("push", "1" * 40), ("workflow_dispatch", "")])
def test_branch_with_no_commit_before_is_compared_with_where_it_forked(name, before):
    _, commits = open_pull_request({"pay.mini": NEW})
    step = act(name, {"before": before}, ref="refs/heads/topic", revision="topic")
    assert (step.status, step.outputs["base"]) == (1, commits["fork"])


@pytest.mark.parametrize("base", ["v1", "old", "origin/old", "HEAD~2", "main~2", "{first}"])
def test_base_is_fetched(base):
    first = commit({"pay.mini": OLD})
    git("tag", "-a", "v1", "-m", "x"), git("branch", "old"), commit(), commit()
    assert act("push", {}, base=base.format(first=first)).outputs["base"] == first


def test_one_comment_is_kept_up_to_date():
    event, _ = open_pull_request({"pay.mini": NEW})
    act("pull_request", event)
    (first,) = comments()
    others = [{"id": index, "user": {"login": ME}, "body": f"> {first['body']}"} for index in range(120)]
    others[0] |= {"user": {"login": "someone"}, "body": first["body"]}
    others[1] |= {"user": None}
    prepare_github([*others, first])
    step = act("pull_request", event, paths="other.mini")
    *rest, updated = comments()
    assert (step.status, rest, updated["id"]) == (0, others, first["id"])
    assert updated["body"].endswith("no change in the results of 1 workflow.\n")


def test_each_job_or_key_has_its_own_comment():
    event, _ = open_pull_request({"pay.mini": NEW})
    for options in {}, {"job": "other"}, {"comment_key": '--> "$(x)"'}, {"job": "other"}:
        act("pull_request", event, **options)
    assert len(comments()) == 3


def test_no_change_starts_no_comment():
    step = act("pull_request", open_pull_request({"pay.mini": f"\n{OLD}"})[0])
    assert (step.status, comments(), read_annotations(step.log)) == (0, [], [])
    assert "no change" in step.summary


@pytest.mark.parametrize(
    ("refusal", "level", "words"),
    [
        ("Resource not accessible by integration (HTTP 403)", "notice", "may not comment"),
        ("Bad Gateway (HTTP 502)", "warning", "HTTP 502"),
    ],
)
def test_refused_comment_is_no_failure(refusal, level, words):
    prepare_github(refusal=refusal)
    step = act("pull_request", open_pull_request({"new.mini": OLD})[0])
    assert (step.status, step.said("error"), words in step.said(level)) == (0, "", True)


def test_inputs_and_names_are_only_text():
    odd, definition = "::error::$(touch x) *.mini", "-a b/##[error].asl.json"
    before = commit({odd: costing(1), definition: text_of(scope(A=task())), "broken.mini": "begin"})
    commit({odd: costing(2), "more.profile": "require time >= 0;"})
    inputs = {"paths": f"{odd}\r\n\n  -a b\n", "profiles": "more.profile", "strict": "true"}
    step = act("push", {"before": before}, require="cost <= 1.5 * base.cost\nreliability > 0\n", **inputs)
    assert step.status == 1
    assert {each.file for each in read_annotations(step.log) if each.level == "error"} == {odd, definition}
    assert Page(step.summary).tables[0][-1][-1] == "1 of 3 not met"
    assert git("-C", step.folder, "status", "--porcelain") == ""


@pytest.mark.parametrize(
    "inputs", [{"base": "none"}, {"base": "--all"}, {"strict": "yes"}, {"runs_per_month": "x"}]
)
def test_bad_input_fails_and_leaves_no_stale_comment(inputs):
    event, _ = open_pull_request({"new.mini": OLD})
    act("pull_request", event)
    step = act("pull_request", event, **inputs)
    (comment,) = comments()
    assert (step.status, bool(step.said("error")), "could not be made" in comment["body"]) == (2, True, True)


def test_definitions_follow_their_schemas():
    assert "${{" not in ACTION["runs"]["steps"][0]["run"]
    examples = dict(EXAMPLES)
    for schema, file in (
        ("github-actions", ROOT / "action.yml"),
        ("github-workflows", write("workflow.yml", examples[".github/workflows/sidecar.yml"])),
        ("gitlab-ci", write("gitlab.yml", examples[".gitlab-ci.yml"])),
    ):
        assert run(sys.executable, "-m", "check_jsonschema", "--builtin-schema", schema, file).returncode == 0


# ---- GitLab ----


@pytest.mark.parametrize("is_merged", [False, True])
def test_gitlab_job_of_the_manual(is_merged):
    _, commits = open_pull_request({"pay.mini": NEW})
    job = yaml.safe_load(dict(EXAMPLES)[".gitlab-ci.yml"])["sidecar"]
    folder = check_out("HEAD" if is_merged else "topic", int(job["variables"]["GIT_DEPTH"]))
    done = run(
        *(
            "env",
            "-C",
            folder,
            "sh",
            "-ec",
            "\n".join(job["script"]).replace("/opt/sidecar/scripts/run", "sidecar"),
        ),
        CI_MERGE_REQUEST_DIFF_BASE_SHA=commits["fork"],
        CI_MERGE_REQUEST_TARGET_BRANCH_SHA=commits["tip"] if is_merged else "",
    )
    cases = read_junit((folder / job["artifacts"]["reports"]["junit"]).read_text())
    assert done.returncode == 1
    assert [case for case, wrong in cases.items() if wrong] == [("pay.mini", "reliability >= 0.99")]


# ---- The hook ----


def copy_hook(folder):
    for name in ".pre-commit-hooks.yaml", "scripts/common.sh", "scripts/pre-commit-hook":
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    return folder / "scripts/pre-commit-hook"


def test_hook_under_pre_commit(tmp_path, monkeypatch):
    copy_hook(tmp_path / "hook")
    with monkeypatch.context() as inside:
        inside.chdir(tmp_path / "hook")
        git("init")
        revision = commit()
    config = yaml.safe_load(dict(EXAMPLES)[".pre-commit-config.yaml"])
    config["repos"][0] |= {"repo": f"{tmp_path}/hook", "rev": revision}
    write(".pre-commit-config.yaml", yaml.dump(config))

    def hook(*options):
        git("add", "-A")
        done = run(sys.executable, "-m", "pre_commit", "run", *options, PRE_COMMIT_HOME=f"{tmp_path}/cache")
        assert re.search(r"sidecar\.+(Passed|Failed)", done.stdout)
        return done

    write("pay.mini", OLD), write("pay.profile", "op pay { cost: 1 };"), write("package.json", "{")
    assert hook().returncode == 0
    first = commit()
    write("pay.profile", "op pay { cost: 1.5 };")
    assert "fails  cost <= 1.05 * base.cost" in hook().stdout
    os.remove("pay.profile")
    assert hook().returncode == 1
    commit({"pay.mini": NEW})
    write("package.json", "[")
    assert hook().returncode == 0
    assert hook("--all-files").returncode == 1
    assert CAUSE in hook("--from-ref", first, "--to-ref", "HEAD").stdout


def test_hook_sees_a_definition_by_its_content():
    hook = ROOT / "scripts/pre-commit-hook"
    assert (
        run(hook, write("stack.json", '{"inner": {"StartAt": "A"}}'), write(".profile", "PS1=")).returncode
        == 0
    )
    write("flow.json", text_of(scope(A=task())))
    assert [run(hook, *options, "flow.json").returncode for options in ([], ["--strict"])] == [0, 1]
    commit()
    assert run(hook, write("flow.json", "{}")).returncode == 2


def test_hook_says_what_it_needs_and_installs_nothing(tmp_path):
    tools = tmp_path / "tools"
    script(tools / "dpkg-query", 'case "$*" in *bison) ;; *) echo installed ;; esac')
    for name in "dirname", "git", "grep", "id":
        (tools / name).symlink_to(shutil.which(name))
    done = run(copy_hook(tmp_path / "hook"), write("pay.mini", OLD), PATH=str(tools))
    assert (done.returncode, done.stdout.endswith("apt-get install bison\n")) == (2, True)
    assert "needs sidecar on the PATH" in done.stdout
