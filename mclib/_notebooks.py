"""Finding the course's notebooks, and reading a student's, however it was saved."""

import json
import re
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

LESSONS = "[0-9][0-9]_*.ipynb"


class Unreadable(ValueError):
    """A file that holds no notebook. The message is the cause, as a clause: "it is empty"."""


def shipped() -> Path:
    """The built notebooks: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parent
    inside = package / "notebooks"
    return inside if inside.is_dir() else package.parent / "notebooks"


def parse(content: bytes) -> NotebookNode:
    """The notebook in a file's bytes. It is not validated, since that renames duplicated cells."""
    if not content.strip():
        raise Unreadable("it is empty")
    try:
        data = _load(content)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"it is cut off, or is no notebook ({error})") from None
    try:
        for part in (data, *data["cells"]):  # some tools strip it, key and all
            part["metadata"] = part.get("metadata") or {}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            notebook = nbformat.v4.to_notebook_json(data)
        sound = all(
            isinstance(cell.source, str) and isinstance(cell.metadata, dict) and cell.cell_type
            for cell in notebook.cells
        )
    except (AttributeError, KeyError, TypeError, RecursionError):
        sound = False
    if not sound:
        raise Unreadable("it is not in Jupyter's notebook format, version 4")
    return notebook


def _load(content: bytes) -> Any:
    try:
        return json.loads(_decode(content), strict=False)
    except ValueError:
        # Windows' East Asian encodings, where half of a character can look like a backslash.
        for encoding in ("cp932", "gb18030", "cp950"):
            with suppress(ValueError):
                return json.loads(content.decode(encoding), strict=False)
        raise


def _decode(content: bytes) -> str:
    """UTF-8, -16 or -32, with or without a byte-order mark, or else Windows' Western encoding."""
    encoding = json.detect_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if not encoding.startswith("utf-8"):
            raise
        # Byte by byte, since an editor may have added to a file that was UTF-8.
        text = re.sub("[\udc80-\udcff]", _western, content.decode(encoding, "surrogateescape"))
    return text.lstrip("\ufeff")


def _western(escaped: re.Match[str]) -> str:
    byte = escaped[0].encode(errors="surrogateescape")
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1")


def answered_exercise(cell: NotebookNode) -> str | None:
    """The id of the exercise whose answer cell this is, by the metadata it was handed out with."""
    entry = cell.metadata.get("nbgrader")
    name = entry.get("grade_id") if isinstance(entry, dict) else None
    if not isinstance(name, str) or not name.endswith("-answer"):
        return None
    return name.removesuffix("-answer").replace("-", ".")
