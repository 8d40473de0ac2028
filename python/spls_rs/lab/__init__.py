"""Studies: compare algorithms, follow a search's dynamics, and walk a landscape.

Each study gives tidy tables, plots and a report. It can be kept in a folder, continued after a
kill, and run on a cluster.
"""

from .._common.extras import require as _require
from .._common.moved import redirect as _redirect

_require("lab", "matplotlib", "moocore", "pandas", "scipy")

from ._comparison.compare import compare  # noqa: E402
from ._comparison.findings import Comparison  # noqa: E402
from ._dynamics.findings import Dynamics  # noqa: E402
from ._dynamics.runs import dynamics  # noqa: E402
from ._walks.findings import RandomWalk  # noqa: E402
from ._walks.random_walk import random_walk  # noqa: E402

_redirect(__name__, "_compare _dynamics_findings _walk _walk_findings")
_redirect(__name__, "_study", to=f"{__name__}._shared.study")

__all__ = ["Comparison", "Dynamics", "RandomWalk", "compare", "dynamics", "random_walk"]
