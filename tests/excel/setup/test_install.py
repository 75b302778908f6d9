import os
import subprocess
import sys
from pathlib import Path

import pytest

import install as script
from termfit_excel.addin.build import xlwings_file
from termfit_excel.setup import system

WINDOWS_ADDIN = "AppData/Microsoft/Excel/XLSTART/termfit.xlam"
MAC_ADDIN = (
    "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel/"
    "termfit.xlam"
)


def files_in(home):
    paths = (path for path in home.rglob("*") if path.is_file() and path.suffix != ".dll")
    return {path.relative_to(home).as_posix(): path.read_bytes() for path in paths}


def test_windows_gets_its_settings_in_the_ansi_code_page(computer, command, addin):
    pc = computer(folder="Zoë Müller & Co")
    assert command("install").exit_code == 0
    assert files_in(pc.home) == {
        WINDOWS_ADDIN: addin.read_bytes(),
        ".termfit/termfit.conf": f'"INTERPRETER_WIN","{pc.python}"\r\n'.encode("cp1252"),
    }
    assert pc.compiled == ["compile_all", "compile_ranks", "compile_convexity"]


def test_a_folder_outside_the_code_page_goes_by_its_short_name(computer, command, monkeypatch):
    pc = computer(folder="Desk 東京")
    monkeypatch.setattr(system, "_short", lambda path: path.with_name("DESK~1"))
    assert command("install").exit_code == 0 and command("doctor").exit_code == 0
    python = str(pc.python).replace("Desk 東京", "DESK~1")
    assert (
        files_in(pc.home)[".termfit/termfit.conf"] == f'"INTERPRETER_WIN","{python}"\r\n'.encode()
    )


def test_a_mac_gets_the_script_too(computer, command, addin):
    mac, name = computer("darwin"), "xlwings-0.37.8.applescript"
    assert command("install").exit_code == 0
    assert files_in(mac.home) == {
        MAC_ADDIN: addin.read_bytes(),
        "Library/Containers/com.microsoft.Excel/Data/termfit.conf": (
            f'"INTERPRETER_MAC","{mac.python}"\n'.encode()
        ),
        f"Library/Application Scripts/com.microsoft.Excel/{name}": xlwings_file(name).read_bytes(),
    }


@pytest.mark.parametrize(("platform", "path"), [("win32", WINDOWS_ADDIN), ("darwin", MAC_ADDIN)])
def test_both_commands_can_be_repeated_and_an_upgrade_is_the_same(
    computer, command, platform, path
):
    home = computer(platform).home
    command("install")
    fresh = files_in(home)
    (home / path).write_bytes(b"an earlier release")
    assert [command("install").exit_code for _ in range(2)] == [0, 0]
    assert files_in(home) == fresh

    (home / path).with_name("PERSONAL.XLSB").write_bytes(b"mine")
    assert "Removed" in command("uninstall").output
    again = command("uninstall")
    assert again.exit_code == 0 and "not installed" in again.output
    assert {Path(name).suffix for name in files_in(home)} - {".applescript"} == {".XLSB"}


def test_an_addin_that_excel_holds_open_stays_whole(computer, command, monkeypatch):
    home = computer().home
    command("install")

    def locked(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    assert command("install").exit_code == 0  # nothing has to change
    (home / WINDOWS_ADDIN).write_bytes(b"an earlier release")
    before, result = files_in(home), command("install")
    assert result.exit_code == 1 and "Close Excel" in result.output
    assert files_in(home) == before


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"folder": "山田"}, "holds 山. Install termfit in a folder with a plain name"),
        ({"folder": "100%"}, "holds %"),
        ({"folder": "a$(b)"}, "holds $("),
        ({"platform": "darwin", "folder": "zoë"}, "holds ë"),
        ({"platform": "darwin", "folder": "o'neil"}, "holds '"),
        ({"base_prefix": r"C:\Program Files\WindowsApps\Python"}, "python.org"),
        ({"platform": "linux"}, "needs Excel for Windows or Mac"),
    ],
)
def test_what_cannot_work_is_refused_with_a_remedy(computer, command, settings, words):
    home, result = computer(**settings).home, command("install")
    assert result.exit_code == 1 and words in result.output
    assert not files_in(home)


def test_the_commands_do_not_import_xlwings():
    """On Windows that would end other programs' hidden Excels when the command exits."""
    modules = "termfit_excel.commands, termfit_excel.setup.installer, termfit_excel.setup.doctor"
    code = f"import sys, {modules}; sys.exit('xlwings' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", code]) == 0


@pytest.fixture
def steps(monkeypatch, tmp_path):
    """Runs install.py, and gives its exit status and what it would have done."""

    def run(pip_status=0):
        done = []

        def create(folder, **_):
            folder.mkdir(parents=True, exist_ok=True)
            done.append(["venv", folder])

        def call(words):
            done.append(words)
            return pip_status if "pip" in words else 0

        monkeypatch.setattr(script.venv, "create", create)
        monkeypatch.setattr(script.subprocess, "call", call)
        monkeypatch.setattr(sys, "argv", ["install.py", str(tmp_path)])
        with pytest.raises(SystemExit) as stopped:
            script.main()
        return stopped.value.code, done

    return run


def test_the_script_copies_the_project_into_an_environment_of_its_own(steps, tmp_path):
    status, (made, pip, install) = steps()
    environment = tmp_path.resolve() / ".termfit" / "python"
    programs = environment / ("Scripts" if os.name == "nt" else "bin")
    assert status == 0 and made == ["venv", environment]
    assert pip[0] == str(programs / "python") and Path(pip[-1], "pyproject.toml").exists()
    assert install == [str(programs / "termfit"), "install"]
    assert steps() == (0, [pip, install])
    (environment / "made-by.txt").write_text("another Python")
    assert steps() == (0, [made, pip, install])


def test_the_script_stops_when_pip_fails(steps):
    status, done = steps(pip_status=1)
    assert "proxy" in status and "pip" in done[-1]
