"""`tree` prints a syntax tree with its attributes and its hash."""

from .program import sidecar, write


def hash_of(text):
    return sidecar("tree", write("flow.mini", text), "--format", "json").report["hash"]


def test_nodes_are_indented_and_have_attributes():
    run = sidecar("tree", write("sum.txt", "5*4+2"), "--grammar", "arithmetic", "--attrs", "arithmetic")
    assert run.out.splitlines()[:-1] == [
        "add  value=22",
        "  multiply  value=20",
        "    number 5  value=5",
        "    number 4  value=4",
        "  number 2  value=2",
    ]


def test_json_has_the_same_nodes():
    name = write("flow.mini", "op a { reliability: 0.75 }; begin a(); skip; end")
    nodes = sidecar("tree", name, "--format", "json").report["tree"]
    lines = sidecar("tree", name).out.splitlines()[:-1]
    assert [node["rule"] for node in nodes] == [line.split()[0] for line in lines]
    assert [node["attributes"]["r"] for node in nodes if node["rule"] == "call"] == [0.75]


def test_hash_follows_the_tokens_and_not_the_layout():
    assert hash_of("begin fail x; end") == hash_of("begin // why\n  fail x;\nend\n")
    assert hash_of("begin fail x; end") != hash_of("begin fail y; end")


def test_syntax_error_leaves_the_rest_of_the_tree():
    run = sidecar("tree", write("flow.mini", "begin fail x; if then; fail y; end"))
    assert (run.status, "error[syntax]" in run.err) == (2, True)
    assert "fail_as x" in run.out
    assert "fail_as y" in run.out


def test_stats():
    assert " tokens lexed, " in sidecar("tree", "-", "--stats", stdin="begin skip; end").out
