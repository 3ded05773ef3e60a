"""A student's working folder: filled with the course, and kept up to date without losing a word.

`folder` finds what is outdated, `reading` tells the student's cells from ours, and `merging`
carries them into a new lesson, with what `needs` finds they use. `record` is the folder's memory,
`disk` writes safely, `servers` asks what JupyterLab has open, and `progress` is ``mclib status``.
"""

import os
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from mclib._notebooks import LESSONS, Unreadable, parse, shipped
from mclib._workspace import disk, record, servers
from mclib._workspace.folder import File, Folder
from mclib._workspace.merging import merge
from mclib._workspace.progress import describe
from mclib._workspace.reading import fingerprint
from mclib._workspace.record import CORE_PATH, VERSION_DIGITS

__all__ = ["CORE_PATH", "Report", "is_working_folder", "refresh", "status"]

GUESSED = (
    f"This folder's {record.RECORD} was lost or damaged, so it goes on with the lessons that it "
    "has, and gets no worked solutions. `mclib start` changes that with --lessons and --solutions."
)


@dataclass
class Report:
    """What `refresh` did."""

    first_lesson: str
    lines: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    """The files that could not be read or written, each with the cause."""


def refresh(
    path: Path,
    lessons: str | None = None,
    solutions: bool | None = None,
    *,
    carry: bool = False,
    command: str = "mclib update",
) -> Report:
    """Copy what is missing, and replace what is outdated. None stands for the earlier choice.

    A notebook with the student's writing is replaced only if that may be carried over. Otherwise
    the report recommends `command`.
    """
    Folder(path, shipped(), lessons, solutions)  # which refuses bad input before anything is made
    path.mkdir(parents=True, exist_ok=True)
    with disk.alone_in(path):
        folder = Folder(path, shipped(), lessons, solutions)
        files = folder.files()
        for file in files:
            versions = folder.record.cells.setdefault(file.name, {})
            if (version := file.hash[:VERSION_DIGITS]) not in versions:
                with suppress(Unreadable):
                    versions[version] = " ".join(map(fingerprint, parse(file.new).cells))
        run = _Run(folder, carry, command)
        try:
            folder.record.save(path)  # first, so that the choices survive an interruption
            for file in files:
                run.visit(file)
            folder.record.save(path)
        except OSError as error:
            run.failures.append(f"Could not write {record.RECORD}: {error.strerror or error}.")
    lines = [GUESSED] * (folder.record.guessed and solutions is None)
    if solutions and not (shipped() / "solutions").is_dir():
        lines.append("This copy of the course comes without worked solutions.")
    return Report([*folder.chosen, *folder.course][0], lines + run.summary(), run.failures)


def status(path: Path, command: str = "mclib update") -> list[str]:
    """Each lesson's answers, and whether an update waits. Nothing is run or written."""
    return describe(Folder(path, shipped()), command)


def is_working_folder(path: Path) -> bool:
    """Whether the course was ever copied there."""
    return (path / record.RECORD).exists() or any(path.glob(LESSONS))


class _Run:
    """One pass over a folder's files."""

    def __init__(self, folder: Folder, carry: bool, command: str) -> None:
        self.folder, self.carry, self.command = folder, carry, command
        self.backups = disk.Backups(folder.path)
        self.added = 0
        self.lines: list[str] = []
        self.failures: list[str] = []
        self.backed_up: set[str] = set()

    @cached_property
    def open(self) -> tuple[set[Path], bool]:
        return servers.open_notebooks(self.folder.path)

    def visit(self, file: File) -> None:
        """Deal with one file. Whatever goes wrong with it, the others have their turn."""
        try:
            if not os.path.lexists(file.path):
                if file.path.resolve() != file.path:
                    return
                disk.write(file.path, file.new)
                self.added += 1
            elif file.is_outdated():
                if reason := self._reason_to_keep(file):
                    self.lines.append(f"Kept your {file.name}: {reason}.")
                    return
                self._replace(file)
            self.folder.record.files[file.name] = file.hash
        except Unreadable as cause:
            verb = "Cannot read" if file.handed == file.hash else "Kept your"
            self.lines.append(
                f"{verb} {file.name}: {cause}. Rename it and start again for a fresh copy."
            )
        except OSError as error:
            self.failures.append(f"Could not update {file.name}: {error.strerror or error}.")

    def _reason_to_keep(self, file: File) -> str | None:
        if obstacle := file.obstacle():
            return f"the course has a newer one, but {obstacle}"
        if not self.carry and file.has_work():
            return f"it has your writing in it. `{self.command}` would bring it up to date"
        if file.path in self.open[0]:
            return (
                "it is open in JupyterLab, which would save the old lesson over the new one. Save "
                f"it, choose File > Close and Shut Down Notebook, then run `{self.command}`"
            )
        return None

    def _replace(self, file: File) -> None:
        content, line = file.new, f"Refreshed {file.name}, in which you had not written."
        if file.has_work():
            try:
                content, counts = merge(file.reading)
            except (AttributeError, KeyError, TypeError):
                raise Unreadable("its outputs or attachments are damaged") from None
            line = f"Updated {file.name}, and carried over {_in_words(counts)}."
            had = file.reading.exercises()
            if new := [name for name in file.reading.asked if name not in had]:
                line += f" New to answer: {', '.join(new)}."
        backup = self.backups.keep(file.name, file.mine)
        if file.path.read_bytes() != file.mine:
            raise OSError("it was saved just now, so try again")
        disk.write(file.path, content, like=file.path)
        self.backed_up.add(backup.relative_to(self.backups.root).parts[0])
        self.lines.append(line)

    def summary(self) -> list[str]:
        lines = [f"Notebooks added: {self.added}."] * bool(self.added) + self.lines
        if self.backed_up:
            places = " and ".join(f"{disk.BACKUPS}/{name}" for name in sorted(self.backed_up))
            lines.append(f"The old files are in {places}. To open one, take .bak off its name.")
            if self.open[1]:
                lines.append(
                    "JupyterLab is running on this folder. If one of these lessons is open in it, "
                    "choose File > Reload Notebook from Disk before you go on."
                )
        return lines


def _in_words(counts: Counter[str]) -> str:
    *most, last = (f"{n} {kind}{'s' * (n != 1)}" for kind, n in sorted(counts.items()))
    return f"{', '.join(most)} and {last}" if most else last
