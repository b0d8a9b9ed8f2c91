import pytest

pytest.register_assert_rewrite(f"{__package__}.program", f"{__package__}.watcher")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
