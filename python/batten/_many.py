"""Many curves at once, on threads or on any executor."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from typing import Any, TypeAlias

from ._fitting import fit
from ._geometries import Geometry, traces_of
from ._options import FitOptions, keywords_of
from ._reading import Dataset
from ._results import FitResult
from ._rows import Points

Outcome: TypeAlias = FitResult | Exception

# Enough batches to share the work out evenly, but none so large that losing it costs much.
_BATCHES_PER_CORE = 8
_LARGEST_BATCH = 256
_ATTEMPTS = 3


def fit_many(
    curves: Iterable[Points] | Dataset | Geometry,
    tol: float | None = None,
    *,
    executor: Executor | None = None,
    batch_size: int | None = None,
    threads: int = 0,
    progress: bool | Callable[[float], object] | None = None,
    **options: Any,
) -> list[FitResult | Exception]:
    """Fits each of `curves` with the same options as `fit` takes, and keeps their order.

    A `Dataset` gives its traces, and a Shapely geometry its lines and rings. A curve that cannot be
    fitted has its exception in its place.

    executor
        Any `concurrent.futures` executor, such as `client.get_executor()` of Dask. By default
        there are `threads` threads, or one for each core. A batch whose worker is lost is sent
        again, twice at most.
    batch_size
        The curves in one task.
    progress
        A function that is told the share that is done, or whether to draw a bar. By default the bar
        appears on a terminal once the work proves long.
    """
    items = _curves_of(curves)
    cores = threads or os.cpu_count() or 1
    if batch_size is None:
        batch_size = min(1 + len(items) // (_BATCHES_PER_CORE * cores), _LARGEST_BATCH)
    if batch_size < 1:
        raise ValueError(f"batch_size is {batch_size}; it must be at least 1")
    batches = [items[i : i + batch_size] for i in range(0, len(items), batch_size)]
    keywords = keywords_of(options, FitOptions, tol) | {
        "threads": 1 if len(items) >= cores else threads
    }
    show = progress if callable(progress) else _Bar(progress)
    if executor is not None:
        return _run(executor, batches, keywords, show)

    stopped = threading.Event()
    keywords["progress"] = lambda _: not stopped.is_set()
    with ThreadPoolExecutor(cores) as pool:
        try:
            return _run(pool, batches, keywords, show)
        finally:
            stopped.set()


def _curves_of(source: Any) -> list[Points]:
    traces = None if isinstance(source, Iterable) else traces_of(source)
    return list(source if traces is None else traces)


def _fit_batch(batch: list[Points], keywords: dict[str, Any]) -> list[Outcome]:
    outcomes: list[Outcome] = []
    for points in batch:
        try:
            outcomes.append(fit(points, **keywords))
        except ValueError as error:
            outcomes.append(error.with_traceback(None))
    return outcomes


def _run(
    executor: Executor,
    batches: list[list[Points]],
    keywords: dict[str, Any],
    show: Callable[[float], object],
) -> list[Outcome]:
    outcomes: dict[int, list[Outcome]] = {}
    pending: dict[Future[list[Outcome]], tuple[int, int]] = {}

    def submit(index: int, attempt: int) -> None:
        try:
            pending[executor.submit(_fit_batch, batches[index], keywords)] = index, attempt
        except RuntimeError as error:  # The executor is broken or shut down.
            outcomes[index] = [error] * len(batches[index])

    try:
        for index in range(len(batches)):
            submit(index, 1)
        while pending:
            for future in wait(pending, return_when=FIRST_COMPLETED).done:
                index, attempt = pending.pop(future)
                try:
                    outcomes[index] = future.result()
                except Exception as error:
                    if attempt < _ATTEMPTS:
                        submit(index, attempt + 1)
                    else:
                        outcomes[index] = [error] * len(batches[index])
            show(len(outcomes) / len(batches))
    finally:
        for future in pending:
            future.cancel()
    return [outcome for index in range(len(batches)) for outcome in outcomes[index]]


class _Bar:
    """A progress bar on standard error."""

    def __init__(self, wanted: bool | None) -> None:
        self._enabled = sys.stderr.isatty() if wanted is None else wanted
        self._due = time.monotonic() + (0 if wanted else 0.4)
        self._shown = False

    def __call__(self, share: float) -> None:
        if not self._enabled or (time.monotonic() < self._due and not (share == 1 and self._shown)):
            return
        self._due = time.monotonic() + 0.1
        self._shown = True
        end = "\n" if share == 1 else ""
        print(f"\r[{'#' * int(40 * share):40}] {share:4.0%}", end=end, file=sys.stderr, flush=True)
