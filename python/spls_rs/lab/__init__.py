"""Studies: compare algorithms, follow a search's dynamics, and walk a landscape.

Each study gives tidy tables, plots and a report. It can be kept in a folder, continued after a
kill, and run on a cluster.
"""

from .._extras import require as _require

_require("lab", "matplotlib", "moocore", "pandas", "scipy")

from ._compare import compare  # noqa: E402
from ._comparison import Comparison  # noqa: E402
from ._dynamics import dynamics  # noqa: E402
from ._dynamics_findings import Dynamics  # noqa: E402
from ._walk import random_walk  # noqa: E402
from ._walk_findings import RandomWalk  # noqa: E402

__all__ = ["Comparison", "Dynamics", "RandomWalk", "compare", "dynamics", "random_walk"]
