import gc
import signal
from types import SimpleNamespace

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numba.core.codegen import JITCodeLibrary

from mclib import _kernels, _stream
from mclib._kernels import chunks


@pytest.fixture
def clock(monkeypatch):
    """A clock that moves only when a test says so."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(_kernels, "time", SimpleNamespace(perf_counter=lambda: clock.now))
    monkeypatch.setattr("tqdm.std.time", lambda: clock.now)
    return clock


@given(st.integers(0, 10**6), st.integers(1, 1000))
def test_chunks_cover_the_range_once(total, first):
    end = 0
    for start, stop in chunks(total, "test", first):
        assert end == start < stop
        end = stop
    assert end == total


@pytest.mark.parametrize("seconds_each", [1e-8, 1e-5, 1e-2])
def test_chunks_settle_at_25_ms(clock, seconds_each):
    durations = []
    for start, stop in chunks(round(1 / seconds_each), "test"):
        durations.append((stop - start) * seconds_each)
        clock.now += durations[-1]
    assert max(durations) <= 0.0251
    assert len(durations) < 60


@pytest.mark.parametrize(("seconds", "shown"), [(1.5, False), (3, True)])
def test_only_a_long_run_shows_a_bar(clock, capsys, monkeypatch, seconds, shown):
    monkeypatch.delenv("MCLIB_PROGRESS")
    for start, stop in chunks(10**6, "walking"):
        clock.now += (stop - start) * seconds / 10**6
    assert ("walking" in capsys.readouterr().out) == shown


def test_an_interrupt_waits_for_the_end_of_the_pass():
    handler, finished = signal.getsignal(signal.SIGINT), []

    def run():
        for _, stop in chunks(None, "test"):
            signal.raise_signal(signal.SIGINT)
            finished.append(stop)

    with pytest.raises(KeyboardInterrupt):
        run()
    assert finished == [1]
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_second_interrupt_does_not_wait():
    def run():
        for _ in chunks(None, "test"):
            signal.raise_signal(signal.SIGINT)
            signal.raise_signal(signal.SIGINT)
            pytest.fail("the pass went on")

    with pytest.raises(KeyboardInterrupt):
        run()


def test_leaving_early_gives_the_signal_back():
    handler = signal.getsignal(signal.SIGINT)
    for _ in chunks(None, "test"):
        break
    assert signal.getsignal(signal.SIGINT) is handler


def test_the_garbage_collector_runs_again_after_a_compilation_that_failed():
    with pytest.raises(numba.TypingError):
        _kernels.kernel(lambda x: x.no_such_thing)(1)
    assert gc.isenabled()


@pytest.mark.parametrize("dtype", [np.uint8, np.uint64])
def test_recast_gives_what_a_view_does(dtype):
    def double(words):
        parts = _kernels.recast(words, dtype)
        for i in range(len(parts)):
            parts[i] *= 2

    words = np.random.default_rng(1).integers(2**32, size=6, dtype=np.uint32)
    expected = (words.view(dtype) * dtype(2)).view(np.uint32)
    _kernels.kernel(double)(words)
    assert np.array_equal(words, expected)


def test_a_kernel_that_is_called_by_another_is_not_optimized_again(monkeypatch):
    stream, optimized = _stream.new_stream(np.random.default_rng(1)), []
    expected = stream.copy()
    _stream.refill(expected)
    optimize = JITCodeLibrary._optimize_final_module

    def watch(library):
        optimized.extend(f.name for f in library._final_module.functions if not f.is_declaration)
        optimize(library)

    monkeypatch.setattr(JITCodeLibrary, "_optimize_final_module", watch)
    _kernels.kernel(lambda words: _stream.refill(words))(stream)
    assert np.array_equal(stream, expected)
    assert any("lambda" in name for name in optimized)
    assert not any("refill" in name or name.startswith("cfunc") for name in optimized)
