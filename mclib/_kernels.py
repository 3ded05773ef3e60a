"""How a kernel is compiled, and how a long run of one stays interruptible."""

import itertools
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import Any, TypeVar, cast

from llvmlite import ir
from numba import types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import infer_global
from numba.extending import intrinsic
from tqdm import tqdm

from mclib._cache import Cache
from mclib._compiler import Lean, dispatcher

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")

CHUNK_SECONDS = 0.025
PROGRESS_DELAY = 2.0

stop_signal: ContextVar[threading.Event | None] = ContextVar("stop_signal", default=None)
"""The stop button reaches only the main thread. Setting this event interrupts a worker's run."""

_unfinished: dict[int, futures.Future[Any]] = {}
"""Steps that are running in a thread of their own, by the id of their model."""


def kernel(function: Function) -> Function:
    """Compile on first use, cache on disk, and let other threads run meanwhile."""
    compiled = dispatcher(function, nogil=True, pipeline_class=Lean)
    compiled._cache = Cache(function)
    return compiled


def helper(function: Function) -> Function:
    """Compile a function for kernels alone. Called from Python, it runs as plain Python.

    It is typed once and inlined by LLVM, which is quicker than numba's own inlining. It counts no
    references to the arrays that it is passed, and so cannot make any.
    """
    compiled = dispatcher(function, forceinline=True, no_cpython_wrapper=True, _nrt=False)
    vars(function)["compiled"] = compiled  # numba holds it only weakly
    infer_global(function, types.Dispatcher(compiled))
    return function


@cast(Any, intrinsic)
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Start loading ``array.flat[index]`` into the cache. It is a hint, and changes nothing."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        byte, flag = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte, flag, flag, flag])
        function = builder.module.declare_intrinsic("llvm.prefetch", [byte], kind)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), byte)
        builder.call(function, [address, flag(0), flag(3), flag(1)])  # read, keep, data

    return types.void(array, types.intp), generate


@cast(Any, intrinsic)
def recast(typing_context: Any, array: Any, dtype: Any) -> Any:
    """``array.view(dtype)`` of a flat array, which numba itself is slow to compile."""
    other = array.copy(dtype=dtype.instance_type)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        old = context.make_array(array)(context, builder, arguments[0])
        new = context.make_array(other)(context, builder)
        size = old.itemsize.type(other.dtype.bitwidth // 8)
        length = builder.udiv(builder.mul(old.nitems, old.itemsize), size)
        data = builder.bitcast(old.data, new.data.type)
        context.populate_array(
            new, data=data, shape=[length], strides=[size], itemsize=size, meminfo=None
        )
        return new._getvalue()

    return other(array, dtype), generate


def progress(total: int | None, label: str, initial: int = 0) -> tqdm:
    """A bar that appears only once the work has lasted two seconds, and then clears itself.

    Only the main thread shows one. ``MCLIB_PROGRESS=0`` turns it off, for stored outputs.
    """
    return tqdm(
        total=total,
        initial=initial,
        desc=label,
        delay=PROGRESS_DELAY,
        leave=False,
        unit="",
        unit_scale=total is None or total >= 1000,
        file=sys.stdout,
        disable=os.environ.get("MCLIB_PROGRESS") == "0" or not _in_main_thread(),
    )


def chunks(total: int | None, label: str, first: int = 1) -> Iterator[tuple[int, int]]:
    """Cut ``range(total)`` into ``(start, stop)`` pieces that take about 25 ms each.

    Use it directly in a ``for`` statement whose body calls the kernel. The stop button takes
    effect between two passes, so the body never leaves an object half updated. The cuts depend
    on the clock: results must not depend on them. `first` is a length that is surely quick, and
    a `total` of None goes on until the caller breaks out.
    """
    start, length, bar = 0, max(1, first), None
    with ExitStack() as stack:
        raise_if_interrupted = stack.enter_context(_interrupts_held())
        for passes in itertools.count():
            if total is not None and start >= total:
                return
            stop = start + length if total is None else min(start + length, total)
            began = time.perf_counter()
            yield start, stop
            elapsed = max(time.perf_counter() - began, 1e-9)
            raise_if_interrupted()
            _raise_if_stopped()
            if bar is not None:
                bar.update(stop - start)
            elif passes and elapsed > CHUNK_SECONDS / 2:  # short calls and compiling get no bar
                bar = stack.enter_context(progress(total, label, initial=stop))
            length = max(1, min(8 * length, int(length * CHUNK_SECONDS / elapsed), 2**50))
            start = stop


def stoppable(
    function: Callable[..., Result], *arguments: Any, slow: bool, model: object = None
) -> Result:
    """Call something that cannot be cut into pieces. If it may be `slow`, a thread does the work.

    The stop button then ends the wait at once, and the thread goes on to the end of the call. If
    that changes a `model`, whatever touches the model's state must first call `settle`.
    """
    if not slow:
        return function(*arguments)
    with _interrupts_held() as raise_if_interrupted:
        pool = futures.ThreadPoolExecutor(1, "step")
        job = pool.submit(function, *arguments)
        pool.shutdown(wait=False)
        if model is not None:
            _unfinished[id(model)] = job
            job.add_done_callback(lambda _: _forget(model, job))
        while futures.wait([job], CHUNK_SECONDS).not_done:
            raise_if_interrupted()
            _raise_if_stopped()
    return job.result()


def settle(model: object) -> None:
    """Wait for the end of a step of this model that the stop button left running."""
    job = _unfinished.get(id(model))
    while job and futures.wait([job], CHUNK_SECONDS).not_done:
        _raise_if_stopped()


def _forget(model: object, job: futures.Future[Any]) -> None:
    if _unfinished.get(id(model)) is job:
        del _unfinished[id(model)]


def _raise_if_stopped() -> None:
    if (event := stop_signal.get()) and event.is_set():
        raise KeyboardInterrupt


@contextmanager
def _interrupts_held() -> Iterator[Callable[[], None]]:
    """Hold back Ctrl-C: raised while numba converts arguments or results, it can kill Python."""
    pending = False

    def hold(signum: int, frame: FrameType | None) -> None:
        nonlocal pending
        if pending or global_compiler_lock.is_locked():  # asked twice, or merely compiling
            pending = True  # in case a callback from the compiler swallows the exception
            raise KeyboardInterrupt
        pending = True

    def raise_if_interrupted() -> None:
        if pending:
            raise KeyboardInterrupt

    previous = signal.getsignal(signal.SIGINT) if _in_main_thread() else None
    if not callable(previous):  # not ours to handle: another thread, or the signal is ignored
        yield raise_if_interrupted
        return
    signal.signal(signal.SIGINT, hold)
    try:
        yield raise_if_interrupted
    finally:
        signal.signal(signal.SIGINT, previous)
    raise_if_interrupted()


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
