from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from termfit.command.main import main
from termfit_excel.setup import doctor, installer, system


@pytest.fixture
def computer(tmp_path, monkeypatch, addin):
    """Makes this a Windows or a Mac, with a home folder and a Python under tmp_path."""

    def make(platform="win32", folder="Zoe Smith", base_prefix="Python311"):
        home = tmp_path / folder
        python = home / "python" / "Scripts" / "python.exe"
        python.parent.mkdir(parents=True, exist_ok=True)
        (home / "python" / "xlwings64-0.37.8.dll").touch()
        for name, path in {"HOME": home, "USERPROFILE": home, "APPDATA": home / "AppData"}.items():
            monkeypatch.setenv(name, str(path))
        fake = SimpleNamespace(platform=platform, executable=str(python), base_prefix=base_prefix)
        monkeypatch.setattr(system, "sys", fake)
        monkeypatch.setattr(doctor, "sys", fake)
        monkeypatch.setattr(system, "locale", SimpleNamespace(getencoding=lambda: "cp1252"))
        compiled = []
        for name in ("compile_all", "compile_ranks", "compile_convexity"):
            monkeypatch.setattr(installer, name, lambda name=name: compiled.append(name))
        monkeypatch.setattr(installer, "addin_bytes", addin.read_bytes)
        return SimpleNamespace(home=home, python=python, compiled=compiled)

    return make


@pytest.fixture
def command():
    return lambda *words: CliRunner().invoke(main, words)
