"""Stopping a student's endless loop, on every platform (Windows has no alarm signal)."""

import ctypes
import sys
import threading
import time
import traceback
from types import FrameType
from typing import Any

from mclib._plain import in_library


class OutOfTime(BaseException):
    """Not an Exception, so that a student's ``except Exception`` does not swallow it."""


class _Insistent(OutOfTime):
    """Raises `OutOfTime` once more in each handler that catches it, which is outside its `try`."""

    def __init__(self) -> None:
        _lay_tripwires()


_owners: list[FrameType] = []
"""The frames whose ``with`` statements hold a limit that has run out."""


def _lay_tripwires() -> None:
    """In the student's frames under the limit. A library must be left to clean up after itself."""
    frames = [frame for frame, _ in traceback.walk_stack(sys._getframe())]
    ends = [k for k, frame in enumerate(frames) if frame in _owners]
    if not ends:  # a generator holds the limit, on behalf of the nearest frame of ours
        modules = (str(frame.f_globals.get("__name__")) for frame in frames)
        ends = [k for k, m in enumerate(modules) if m.startswith("mclib.") and m != __name__]
    sys.settrace(lambda *event: None)  # a frame's own tracer is only heard while there is one
    for frame in frames[: min(ends, default=0)]:
        if not in_library(frame.f_globals):
            frame.f_trace = _Tripwire()


class _Tripwire:
    """Raises at a frame's next line. Python then drops all tracing, so it lays the next wires."""

    _sprung = False

    def __call__(self, frame: FrameType, event: str, argument: object) -> Any:
        if event != "line":
            return self
        self._sprung = True
        del self  # or the traceback would keep it alive
        raise OutOfTime

    def __del__(self) -> None:
        if self._sprung and _owners:
            _lay_tripwires()


class time_limit:
    """Raise `OutOfTime` in the body once it has used this much CPU time, compiling aside.

    CPU time, so that a busy machine does not fail a right answer. It is raised again and again
    until the body ends, since a bare ``except:`` swallows it. Compiled code is stopped only when
    it returns to Python.
    """

    def __init__(self, seconds: float) -> None:
        self._left = seconds
        self._finished = threading.Event()

    def __enter__(self) -> None:
        self._target, self._tracer = threading.get_ident(), sys.gettrace()
        self._owner = sys._getframe(1)
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self._watcher.start()

    def __exit__(self, *error: object) -> None:
        self._finished.set()
        self._watcher.join()
        if self._owner in _owners:
            _owners.remove(self._owner)
            sys.settrace(self._tracer)

    def _watch(self) -> None:
        before = time.process_time()
        error: type[OutOfTime] = OutOfTime
        while not self._finished.wait(0.1):
            now = time.process_time()
            stack = traceback.walk_stack(sys._current_frames()[self._target])
            # Raised inside __exit__, it would leave this thread firing for ever.
            spared = {__name__, "numba.core.dispatcher"}
            if not any(frame.f_globals.get("__name__") in spared for frame, _ in stack):
                self._left -= now - before
                if self._left <= 0 and not self._finished.is_set():
                    if error is OutOfTime:
                        _owners.append(self._owner)
                    target, kind = ctypes.c_ulong(self._target), ctypes.py_object(error)
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(target, kind)
                    error = _Insistent
            before = now
