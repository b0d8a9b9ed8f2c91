import pytest

pytest.register_assert_rewrite(
    *(f"{__package__}.{name}" for name in ("editor", "program", "readers", "watcher"))
)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def editor():
    from .editor import Editor

    with Editor() as running:
        yield running
