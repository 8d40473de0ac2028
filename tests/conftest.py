import os

from hypothesis import settings

# Tk fails at random on Windows. Processes that the tests start inherit this too.
os.environ["MPLBACKEND"] = "agg"

pytest_plugins = ["browsing", "command_line"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
