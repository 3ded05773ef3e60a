"""The notebooks that a working folder should hold, and the state of each."""

import os
from functools import cached_property
from pathlib import Path

from mclib._notebooks import LESSONS, Unreadable, parse
from mclib._workspace import record
from mclib._workspace.reading import Reading
from mclib._workspace.record import VERSION_DIGITS, digest


class Folder:
    """A working folder, and the course in `source` that it should hold."""

    def __init__(
        self, path: Path, source: Path, lessons: str | None = None, solutions: bool | None = None
    ) -> None:
        self.path, self.source = path, source
        self.course = sorted(file.name for file in self.source.glob(LESSONS))
        if not self.course:
            raise FileNotFoundError(f"this install of mclib has no notebooks in {self.source}")
        self.record = record.read(path, self.course)
        if lessons is not None:
            record.choose(lessons, self.course)
            self.record.lessons = lessons
        if solutions is not None:
            self.record.solutions = solutions
        self.chosen = record.choose(self.record.lessons, self.course, strict=False)

    @cached_property
    def fingerprints(self) -> set[str]:
        """Those of every cell that this folder may have been handed."""
        return self.record.fingerprints()

    def files(self) -> list["File"]:
        """The chosen lessons, and any other that the folder still holds."""
        editions = ["", "solutions/"] if self.record.solutions else [""]
        return [
            File(self, edition + name)
            for edition in editions
            for name in self.course
            if name in self.chosen or os.path.lexists(self.path / edition / name)
            if (self.source / edition / name).is_file()
        ]


class File:
    """One notebook of the course, and the student's copy of it."""

    def __init__(self, folder: Folder, name: str, path: Path | None = None) -> None:
        self.folder, self.name, self.path = folder, name, path or folder.path / name
        self.new = (folder.source / name).read_bytes()
        self.hash = digest(self.new)
        self.handed = folder.record.files.get(name)

    @cached_property
    def mine(self) -> bytes:
        """The student's copy, as it was when first read."""
        if not self.path.is_file():
            raise Unreadable("it is not a file")
        return self.path.read_bytes()

    @cached_property
    def reading(self) -> Reading:
        """Whose each of its cells is."""
        mine = parse(self.mine)
        if any(cell.cell_type not in ("code", "markdown", "raw") for cell in mine.cells):
            raise Unreadable("it has a cell of a type that Jupyter does not know")
        return Reading(
            mine,
            parse(self.new),
            latest=self.hash[:VERSION_DIGITS],
            likely=self.handed and self.handed[:VERSION_DIGITS],
            versions=self.folder.record.versions(self.name),
            course=self.folder.fingerprints,
            solved=self.name.startswith("solutions/"),
        )

    def has_work(self) -> bool:
        """Whether the student wrote in it."""
        return digest(self.mine) not in (self.hash, self.handed) and bool(self.reading.work)

    def is_outdated(self) -> bool:
        """Whether an update waits. Raises `Unreadable` if the file is not this lesson."""
        if digest(self.mine) in (self.hash, self.handed):
            return digest(self.mine) != self.hash
        if self.reading.is_another_notebook():
            raise Unreadable("it holds another notebook than this lesson")
        renewed = self.handed not in (None, self.hash)  # perhaps only in its stored outputs
        return self.reading.is_outdated() or (renewed and not self.has_work())

    def obstacle(self) -> str | None:
        """Why the file is not ours to replace."""
        if self.path.resolve() != self.path:
            return "it is a link, or in a linked folder"
        if not (self.path.stat().st_mode & 0o222 and os.access(self.path, os.W_OK)):
            return "it is read-only"
        return None
