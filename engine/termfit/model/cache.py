"""Where compiled kernels are kept: one folder for all environments that would compile the same."""

import hashlib
import re
import sys
from pathlib import Path

import llvmlite.binding
import numba
import numpy as np
import platformdirs
from numba.core.caching import UserProvidedCacheLocator

_COMPILED = re.compile(rb"@kernel|@routine|routine\(|@intrinsic")
_RECORDS = ("history.py", "kind.py")  # their fields are compiled in


def _folder() -> Path:
    """Named after all that the machine code depends on.

    numba watches only a function's own file, so it would miss a change to one that it calls.
    """
    package = Path(__file__).parents[1]
    versions = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
    digest = hashlib.sha256(repr((versions, llvmlite.binding.get_host_cpu_name())).encode())
    for layer in ("model", "fitting", "forecast", "risk"):
        for path in sorted(package.glob(f"{layer}/*.py")):
            if _COMPILED.search(source := path.read_bytes()) or path.name in _RECORDS:
                digest.update(source)
    root = numba.config.CACHE_DIR or platformdirs.user_cache_dir("termfit", appauthor=False)
    return Path(root, digest.hexdigest()[:12])


FOLDER = _folder()


class Locator(UserProvidedCacheLocator):
    """numba's own locators also key the cache by the path at which termfit is installed."""

    def get_cache_path(self) -> str:
        return str(FOLDER)

    @classmethod
    def from_function(cls, function: object, file: str) -> "Locator | None":
        locator = cls(function, file)
        try:
            locator.ensure_cache_path()
        except OSError:
            return None
        return locator
