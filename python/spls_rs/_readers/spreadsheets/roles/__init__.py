"""Step 2: decides what each table is for.

``survey`` takes the user's word first. ``site`` then finds the distances and the locations.
With their names known, ``rules`` finds what limits the layouts, ``objectives`` the flows and linear
costs, and ``leftovers`` the rest. Where there is no site, ``sizes`` looks for a row or a floor.
"""

from .decision import AS_ASKED
from .exports import is_own_table
from .site import NoSiteError
from .survey import Survey, survey

__all__ = ["AS_ASKED", "NoSiteError", "Survey", "is_own_table", "survey"]
