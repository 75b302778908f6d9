"""Compiling what a job needs: under one progress bar and, outside Excel, on two cores."""

import os
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np

from termfit.base.progress import counted, listening
from termfit.fitting.barrier import barrier
from termfit.fitting.bfgs import Addresses, ScaledBounds, bfgs
from termfit.fitting.quadratic import newton_step
from termfit.model.cache import FOLDER
from termfit.model.compiled import COMPILING
from termfit.model.history import history_from
from termfit.model.kalman import backward, forward
from termfit.model.linalg import size_of
from termfit.model.machine import address_of
from termfit.model.spec import MOST_FACTORS, Spec
from termfit.model.system import Along, linearised, positions_of, system_jets


class Unit(NamedTuple):
    """One piece of machine code. The filter has one for each size, real or dual."""

    kernel: str
    factors: int = 0
    dual: bool = False

    @property
    def receipt(self) -> Path:
        """An empty file which says that the cache holds this unit."""
        return FOLDER / f"{self.kernel}-{self.factors}{'-dual' * self.dual}.done"


def prepare(specs: Iterable[Spec], hessian: bool = True) -> None:
    """Compile what the cache lacks for searching these models, and perhaps for their Hessians."""
    # A process started from inside Excel could outlive it, or open a window.
    _compile({spec.size for spec in specs}, hessian, second_process="xlwings" not in sys.modules)


def compile_all() -> None:
    """For an installer, which never runs inside Excel."""
    _compile(set(range(1, MOST_FACTORS + 1)), hessian=True, second_process=True)
    _address(Unit("barrier"))


def addresses(factors: int, constrained: bool) -> Addresses:
    return Addresses(
        _address(Unit("linearised")),
        _address(Unit("forward", factors)),
        _address(Unit("backward", factors)),
        _address(Unit("barrier")) if constrained else 0,
    )


def _compile(sizes: set[int], hessian: bool, second_process: bool) -> None:
    filters = [(factors, False) for factors in range(1, max(sizes) + 1)]  # with the nested models
    filters += [(factors, True) for factors in sorted(sizes) if hessian]
    # Two halves that share no kernel, as numba's index of a kernel's versions has no lock.
    ours = [Unit("system_jets"), Unit("linearised"), *(Unit("backward", *each) for each in filters)]
    theirs = [Unit("newton_step"), Unit("bfgs"), *(Unit("forward", *each) for each in filters)]
    ours, theirs = ([unit for unit in half if not unit.receipt.exists()] for half in (ours, theirs))
    if numba.config.DISABLE_JIT or not ours + theirs:
        return
    with _second_process(theirs if second_process else []) as finished:
        for unit in counted(ours + theirs, COMPILING):
            if unit in theirs:
                next(finished, None)
            with listening(None):
                _build(unit)


@contextmanager
def _second_process(units: Sequence[Unit]) -> Iterator[Iterator[bytes]]:
    """Gives a line for each unit that it has put in the cache. If it fails, we compile them."""
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    process = None
    if units and is_python and numba.config.NUMBA_NUM_THREADS > 1 and os.access(FOLDER, os.W_OK):
        script = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import Unit, _build\n"
        script += f"for unit in {units!r}: _build(unit); print(flush=True)"
        with suppress(OSError):
            process = subprocess.Popen(
                [sys.executable, "-c", script],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
    if process is None:
        yield iter(())
        return
    with process:
        try:
            yield iter(process.stdout or ())
        finally:
            process.kill()


def _build(unit: Unit) -> None:
    _address(unit)
    with suppress(OSError):
        unit.receipt.touch()


@cache
def _address(unit: Unit) -> Any:
    """Compiled for arguments of the types that a real fit gives."""
    vector, square = np.ones(1), np.ones((1, 1))
    positions, history = positions_of(Spec.parse("1V")), history_from(vector, square, vector)
    system = np.ones(1, complex if unit.dual else float)
    bounds = ScaledBounds(positions, vector, vector, vector, False, 0.0)
    kernel, *example = {
        "system_jets": (system_jets, vector, positions, vector, vector, Along()),
        "linearised": (linearised, vector, positions, vector, vector),
        "forward": (forward, system, positions.floored, history, True),
        "backward": (backward, system, positions.floored, history, system[None, None]),
        "barrier": (barrier, vector, positions, False, 0, 0),
        "newton_step": (newton_step, square, vector, vector, vector, vector),
        "bfgs": (bfgs, Addresses(0, 0, 0, 0), vector, square, bounds, history, 0.0, 0),
    }[unit.kernel]
    return address_of(kernel, (size_of(unit.factors),) if unit.factors else (), *example)
