"""What a server and its child processes have used."""

from contextlib import suppress
from dataclasses import dataclass
from statistics import quantiles

import psutil


def _family(pid: int) -> list[psutil.Process]:
    process = psutil.Process(pid)
    return [process, *process.children(recursive=True)]


def cpu_seconds(pid: int) -> float:
    total = 0.0
    for process in _family(pid):
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])  # its own, and that of children that have exited
    return total


def megabytes(pid: int) -> float:
    return sum(process.memory_info().rss for process in _family(pid)) / 1e6


def percentiles(seconds: list[float]) -> str:
    marks = quantiles(seconds, n=100)
    return f"p50 {marks[49] * 1e3:.1f} ms, p99 {marks[98] * 1e3:.1f} ms"


@dataclass(frozen=True)
class Throughput:
    latencies: list[float]
    cpu: float
    seconds: float

    @property
    def cpu_an_answer(self) -> float:
        return self.cpu / len(self.latencies)

    def __str__(self) -> str:
        rate = f"{len(self.latencies) / self.seconds:,.0f} answers/s"
        return f"{self.cpu_an_answer * 1e3:.3f} ms CPU an answer, {rate}, {percentiles(self.latencies)}"
