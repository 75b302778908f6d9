"""Installing and removing the add-in, for this user alone and without starting Excel."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

from termfit.base.errors import InputError
from termfit.base.progress import announce
from termfit.fitting.kernels import compile_all
from termfit.forecast.ranks import compile_ranks
from termfit.risk.convexity import compile_convexity
from termfit_excel.addin.build import addin_bytes, xlwings_file
from termfit_excel.setup.system import System, this_system


def installed_files(system: System) -> dict[Path, bytes]:
    """What an installation holds. The add-in is first, since it is the one that Excel locks."""
    settings = system.settings_bytes()
    files = {system.addin: addin_bytes(), system.settings: settings}
    if system.scripts:
        script = xlwings_file(f"xlwings-{version('xlwings')}.applescript")
        files[system.scripts / script.name] = script.read_bytes()
    return files


def install() -> System:
    system = this_system()
    announce("Building the add-in")
    for path, content in installed_files(system).items():
        with _explained(path):
            if not holds(path, content):
                _replace(path, content)
    compile_all()
    compile_ranks()
    compile_convexity()
    return system


def uninstall() -> list[Path]:
    """The files removed. The Mac's script stays, as other xlwings add-ins share it."""
    system = this_system()
    present = [path for path in (system.addin, system.settings) if path.exists()]
    for path in present:
        with _explained(path):
            path.unlink()
    return present


def holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.name}.new")
    try:
        temporary.write_bytes(content)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path} cannot be changed: {error.strerror}. Close Excel, and try again. If the "
            "system asks whether this program may use Excel's data, allow it."
        ) from None
