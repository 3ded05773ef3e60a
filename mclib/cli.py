"""The ``mclib`` command."""

import argparse
import importlib
import io
import os
import shlex
import sys
from contextlib import suppress
from pathlib import Path

from mclib import __version__, _lab
from mclib._grader import command as grade

DEFAULT_FOLDER = "my-course"


def _parsers() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    parser = argparse.ArgumentParser(prog="mclib", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"mclib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    start = commands.add_parser(
        "start",
        allow_abbrev=False,
        usage="mclib start [FOLDER] [options] [JupyterLab's options]",
        help="copy the course into a working folder and open it",
        description="Copy the course into FOLDER (default: my-course) and open it in JupyterLab. "
        "A lesson in which you wrote is left alone, and any other is refreshed if the course has "
        "a newer one. The folder remembers --lessons and --no-solutions.",
    )
    start.add_argument("--lessons", metavar="LIST", help="core, all, or numbers like 0-3,13")
    start.add_argument(
        "--solutions", action=argparse.BooleanOptionalAction, help="copy the worked solutions"
    )
    start.add_argument("--copy-only", action="store_true", help="do not open JupyterLab")
    for name, summary, description in [
        (
            "status",
            "show your answers, and which lessons have an update waiting",
            "List the exercises that you have answered, and the lessons of which the course has "
            "a newer version. Nothing is run or changed.",
        ),
        (
            "update",
            "bring your lessons up to date, keeping your work",
            "Replace each outdated lesson by the new one, with your answers and your own cells "
            "carried into it. The old file goes to FOLDER/backups first.",
        ),
    ]:
        commands.add_parser(
            name, allow_abbrev=False, help=summary, description=description
        ).add_argument(
            "folder",
            metavar="FOLDER",
            nargs="?",
            help=f"default: the working folder that you are in, or else {DEFAULT_FOLDER}",
        )
    grade.configure(
        commands.add_parser("grade", allow_abbrev=False, help="grade a class's hand-ins")
    )
    return parser, commands.choices


def main(arguments: list[str] | None = None) -> None:
    """Run the command line."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a folder's name may not fit the locale
        sys.stdout.reconfigure(errors="backslashreplace")
    parser, commands = _parsers()
    options, rest = parser.parse_known_args(arguments)
    command = commands[options.command]
    if options.command != "start" or options.copy_only:  # JupyterLab shall have all of jsonschema
        _import_nbformat_quickly()
    if options.command == "start":
        _start(command, options, rest)
    elif rest:
        command.error(f"unrecognized arguments: {' '.join(rest)}")
    elif options.command == "grade":
        grade.run(options)
    else:
        _status_or_update(command, options)


def _start(start: argparse.ArgumentParser, options: argparse.Namespace, rest: list[str]) -> None:
    from mclib import _workspace

    # By hand, because argparse would take the 8899 of `--port 8899` for the folder.
    name = rest.pop(0) if rest and not rest[0].startswith("-") else None
    if options.copy_only and rest:
        start.error(f"unrecognized arguments: {' '.join(rest)}")
    folder = Path(name or DEFAULT_FOLDER).expanduser().resolve()
    try:
        report = _workspace.refresh(
            folder, options.lessons, options.solutions, command=_update_command(name)
        )
    except ValueError as error:
        start.error(str(error))
    except OSError as error:
        sys.exit(f"Cannot copy the course into {folder}: {error}")
    print(f"Your copy of the course is in {folder}", *report.lines, sep="\n", flush=True)
    failures = "\n".join([f"Cannot copy the course into {folder} in full.", *report.failures])
    if report.failures and (options.copy_only or not (folder / report.first_lesson).exists()):
        sys.exit(failures)
    if report.failures:  # a full disk should not keep a student from the lessons that are there
        print(failures, file=sys.stderr)
    if not options.copy_only:
        _lab.open_jupyterlab(folder, report.first_lesson, rest)


def _status_or_update(parser: argparse.ArgumentParser, options: argparse.Namespace) -> None:
    from mclib import _workspace

    here = not Path(DEFAULT_FOLDER).is_dir() and _workspace.is_working_folder(Path())
    folder = Path(options.folder or ("." if here else DEFAULT_FOLDER)).expanduser().resolve()
    command, failures = _update_command(options.folder), []
    try:
        if not _workspace.is_working_folder(folder):
            parser.error(f"{folder} holds no copy of the course; `mclib start` makes one")
        if options.command == "status":
            lines = _workspace.status(folder, command)
        else:
            report = _workspace.refresh(folder, carry=True, command=command)
            lines, failures = report.lines, report.failures
    except ValueError as error:
        parser.error(str(error))
    except OSError as error:
        sys.exit(f"Cannot open {folder}: {error}")
    if not lines and not failures:
        lines = ["Everything is up to date."]
    with suppress(BrokenPipeError):  # as in `mclib status | head`
        print(f"Your copy of the course is in {folder}", *lines, sep="\n", flush=True)
    if failures:
        sys.exit("\n".join([*failures, "Nothing of yours is lost."]))


def _import_nbformat_quickly() -> None:
    """Its jsonschema spends two seconds on an optional grammar for addresses: hide that."""
    if "rfc3987_syntax" not in sys.modules:
        sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
        importlib.import_module("nbformat")
        del sys.modules["rfc3987_syntax"]


def _update_command(folder: str | None) -> str:
    """What to type for an update of this folder. Who starts with course.py has no ``mclib``."""
    command = f"{os.environ.get('MCLIB_COMMAND', 'mclib')} update"
    if folder is None:
        return command
    return f'{command} "{folder}"' if os.name == "nt" else f"{command} {shlex.quote(folder)}"
