"""What the benchmarks share."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

BUILD = Path(__file__).parents[1] / "build/release"


class Outcome(NamedTuple):
    controls: int
    seconds: float


def least_seconds(
    work: Callable[[], object],
    budget: float = 0.3,
    least_runs: int = 1,
    clock: Callable[[], float] = time.process_time,
) -> float:
    """The fastest of as many runs as fit into `budget` seconds, by default in processor time."""
    times: list[float] = []
    end = clock() + budget
    while len(times) < least_runs or clock() < end:
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def rival_seconds(
    *works: Callable[[], object], rounds: int = 15, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """The fastest run of each. They take turns, so a slow spell hits them all."""
    times = [[least_seconds(work, budget=0, clock=clock) for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def geometric_mean(values: Iterable[float]) -> float:
    logs = np.log(list(values))
    return float(np.exp(logs.mean())) if len(logs) else math.nan


def print_row(*cells: object) -> None:
    texts = [f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells]
    print("|", " | ".join(texts), "|", flush=True)


def print_heading(names: Sequence[str]) -> None:
    """Starts a Markdown table."""
    print()
    print_row(*names)
    print("|---" * len(names) + "|")
