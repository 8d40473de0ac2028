import os

import pytest
from hypothesis import settings

# Tk fails at random on Windows. Processes that the tests start inherit this too.
os.environ["MPLBACKEND"] = "agg"

pytest_plugins = ["browsing", "command_line"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def blank_pictures(monkeypatch):
    """Figures are built, but saved blank: rendering takes most of a small study's time."""
    from matplotlib.figure import Figure

    save = Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda _, *to, **how: save(Figure((1, 1)), *to, **how))
