"""A folder's ``.mclib.json``: its choices, and what it was handed. See docs/working-folder.md."""

import hashlib
import json
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from mclib._workspace import disk

RECORD = ".mclib.json"
FORMAT = 1
CORE_PATH = (0, 1, 2, 3, 4, 6, 8, 9, 13, 14, 17, 19, 23, 24)
VERSION_DIGITS = 12


@dataclass
class Record:
    """What the folder remembers."""

    lessons: str = "all"
    solutions: bool = True
    files: dict[str, str] = field(default_factory=dict)
    """The hash of each file as it was last handed out."""
    cells: dict[str, dict[str, str]] = field(default_factory=dict)
    """For each file, and each version of it, the fingerprints of its cells."""
    guessed: bool = False
    """Whether the choices were lost, and have been read off the folder's contents."""

    def versions(self, name: str) -> dict[str, Counter[str]]:
        """The fingerprints of every version of a file that this folder may have been handed."""
        versions = first_release().get(name, {}) | self.cells.get(name, {})
        return {version: Counter(prints.split()) for version, prints in versions.items()}

    def fingerprints(self) -> set[str]:
        """Those of all files and versions."""
        files = [*first_release().values(), *self.cells.values()]
        return {one for versions in files for prints in versions.values() for one in prints.split()}

    def save(self, folder: Path) -> None:
        """Write the record, if it has changed."""
        data = {key: getattr(self, key) for key in ("lessons", "solutions", "files", "cells")}
        content = json.dumps(data | {"format": FORMAT}, indent=1, sort_keys=True).encode("ascii")
        path = folder / RECORD
        if not path.is_file() or path.read_bytes() != content:
            disk.write(path, content)


@cache
def first_release() -> dict[str, dict[str, str]]:
    """The `cells` of the one release whose records had none."""
    return json.loads(Path(__file__).with_name("first_release.json").read_bytes())


def digest(content: bytes) -> str:
    """Blind to line ends, which git may convert in a folder under version control."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def read(folder: Path, course: list[str]) -> Record:
    """The record, or what is sound of it. When in doubt, the solutions are withheld."""
    data: Any = {}
    try:
        data = json.loads((folder / RECORD).read_bytes())
    except FileNotFoundError:
        if not _holds_lessons(folder, course):
            return Record()
    except (ValueError, RecursionError):
        pass
    data = _table(data, object)
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise ValueError(f"{folder} was made by a newer mclib: upgrade mclib to open it")
    lessons, solutions = data.get("lessons"), data.get("solutions")
    cells = {name: _table(entry, str) for name, entry in _table(data.get("cells"), dict).items()}
    files = _table(data.get("files"), str)
    if isinstance(lessons, str) and isinstance(solutions, bool):
        with suppress(ValueError):
            choose(lessons, course, strict=False)
            return Record(lessons, solutions, files, cells)
    present = [name for name in course if (folder / name).exists()]
    oldest = set(course) & set(first_release())
    whole = not present or (oldest and oldest <= set(present))
    lessons = "all" if whole else ",".join(str(int(name[:2])) for name in present)
    return Record(lessons, False, files, cells, guessed=True)


def _table(data: object, kind: type) -> dict[str, Any]:
    items = data.items() if isinstance(data, dict) else ()
    return {key: value for key, value in items if isinstance(value, kind)}


def _holds_lessons(folder: Path, course: list[str]) -> bool:
    """Under any name, and even if sorted into subfolders."""
    for path in [*folder.glob("*.ipynb"), *folder.glob("*/*.ipynb")]:
        with suppress(OSError):
            if path.name in course or (path.is_file() and b"mclib.exercises" in path.read_bytes()):
                return True
    return False


def choose(lessons: str, course: list[str], strict: bool = True) -> list[str]:
    """The files that ``--lessons`` names. Unless `strict`, some may have left the course."""
    every = {int(name[:2]): name for name in course}
    numbers: set[int] = set()
    for part in lessons.replace(" ", "").split(","):
        span = re.fullmatch(r"(\d\d?)(?:-(\d\d?))?", part)
        wanted = set(range(int(span[1]), int(span[2] or span[1]) + 1)) if span else set()
        if part in ("all", "core"):
            wanted = set(every) if part == "all" else set(CORE_PATH) & set(every)
        if not wanted or (strict and not wanted <= set(every)):
            raise ValueError(
                f"--lessons takes core, all, or numbers from 0 to {max(every)} "
                f"like 0-3,13, not {part!r}"
            )
        numbers |= wanted
    return [every[number] for number in sorted(numbers & set(every))]
