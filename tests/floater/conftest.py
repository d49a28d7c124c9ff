import pytest


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, tmp_path_factory):
    """All tests here share one, on whichever worker, so that each hull's panels are solved once."""
    base = tmp_path_factory.getbasetemp()
    monkeypatch.setenv("XDG_CACHE_HOME", str((base.parent if base.name.startswith("popen") else base) / "panels"))
