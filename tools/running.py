"""Running a notebook in a fresh kernel, and storing only what will be the same next time."""

import base64
import os
import tempfile
import time

from nbclient import NotebookClient
from nbformat import NotebookNode

from mclib._stills import WIDGET_VIEW
from tools.pictures import compact

CELL_SECONDS = 300


def run(notebook: NotebookNode) -> float:
    """Run every cell, in an empty folder, and return the seconds it took. Errors propagate."""
    began = time.perf_counter()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        client = NotebookClient(
            notebook,
            timeout=CELL_SECONDS,
            startup_timeout=120,
            iopub_timeout=60,
            raise_on_iopub_timeout=True,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            extra_arguments=["--log-level=ERROR"],
            resources={"metadata": {"path": folder}},
        )
        metadata = dict(notebook.metadata)
        client.execute(env={**os.environ, "MCLIB_PROGRESS": "0"})
        notebook.metadata = NotebookNode(metadata)  # the kernel adds its version numbers
    return time.perf_counter() - began


def tidy(notebook: NotebookNode) -> None:
    """Shrink the pictures and drop the widget views, which die with their kernel."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            data.pop(WIDGET_VIEW, None)
            if "image/png" in data:
                png = compact(base64.b64decode(data["image/png"]))
                data["image/png"] = base64.b64encode(png).decode("ascii")
