"""Measures a process's memory, threads and file descriptors, and checks that they level off."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Footprint(NamedTuple):
    mib: float
    threads: int
    descriptors: int

    def __str__(self) -> str:
        return f"{self.mib:.1f} MiB, {self.threads} threads, {self.descriptors} descriptors"


# The growth that is tolerated, because the JVM goes on compiling and its pools keep idle threads for a while.
SLACK = Footprint(mib=8, threads=4, descriptors=2)


def resident_mib(pid: int) -> float:
    """Return the resident set size.

    The proportional size is not used, because it jumps when another JVM starts or ends.
    """
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / (1 << 20)


def footprint(pid: int) -> Footprint:
    return Footprint(resident_mib(pid), len(os.listdir(f"/proc/{pid}/task")), len(os.listdir(f"/proc/{pid}/fd")))


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def growth(samples: Sequence[Footprint]) -> list[str]:
    """Describe each figure whose last sample exceeds its peak in the first half of the samples by more than SLACK."""
    early = samples[: len(samples) // 2]
    peaks = [max(column) for column in zip(*early)]
    return [
        f"{name} grew from {peak:g} to {last:g}"
        for name, peak, last, slack in zip(Footprint._fields, peaks, samples[-1], SLACK)
        if last > peak + slack
    ]
