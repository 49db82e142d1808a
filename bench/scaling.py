#!/usr/bin/env python3
"""Measure how pedalhost scales: with the chain's length, with cores, with 500 plugins, when idle, and offline.

Usage: scaling.py PLOT.svg LAUNCHER TEST_PLUGINS ['OTHER HOST COMMAND']
"""

import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from compare import AMP, Control, chain_span, host, jack_server, load_board, resident_mib
from plot import draw

LENGTHS = [1, 4, 8, 16, 24, 32, 48]
BURN_MICROSECONDS = 800


def extend_chain(control: Control, start: int, end: int) -> None:
    for i in range(start, end):
        control.send(f"add {AMP} {i}")
        if i > 0:
            control.send(f"connect effect_{i - 1}:out effect_{i}:in")


def cycle_times(command: str, meter: str) -> list[float]:
    times = []
    with host(command) as (_, control):
        for start, end in zip([0, *LENGTHS], LENGTHS):
            extend_chain(control, start, end)
            times.append(chain_span(meter, control, end, 1, busy=False)[0])
    return times


def two_branches(graph: str, meter: str, threads: int) -> float:
    """Return the cycle time when instance 0 feeds two heavy plugins, which instance 3 sums at half gain."""
    with host(f"{graph} --threads {threads}") as (_, control):
        control.send(f"multi_add 2 {AMP} 0 {AMP} 3")
        control.send("param_set 3 gain -6.0206")
        for i in (1, 2):
            control.send(f"add urn:pedalhost:test:burn {i}")
            control.send(f"param_set {i} microseconds {BURN_MICROSECONDS}")
            control.send(f"connect effect_0:out effect_{i}:in")
            control.send(f"connect effect_{i}:out effect_3:in")
        time.sleep(1)
        return chain_span(meter, control, 4, 3, busy=False)[0]


def large_board(graph: str, meter: str, count: int) -> tuple[float, float]:
    """Return the microseconds per plugin and cycle, and the milliseconds per edit, for a chain of `count` plugins."""
    with host(graph) as (_, control):
        extend_chain(control, 0, count)
        control.send("wait_audio_cycle")
        per_plugin = chain_span(meter, control, count, 2, busy=False)[0] / count
        edits = []
        for verb in ["disconnect", "connect"] * 100:
            start = time.monotonic()
            control.send(f"{verb} effect_10:out effect_11:in")
            edits.append((time.monotonic() - start) * 1e3)
        return per_plugin, statistics.median(edits)


def isolation(command: str, meter: str, count: int = 8) -> tuple[float, float, float]:
    """Return what isolating one plugin of a chain costs: microseconds per cycle, MiB of PSS, and seconds to start."""
    with host(command) as (pid, control):
        extend_chain(control, 0, count)
        span, memory, start = chain_span(meter, control, count, 3, busy=False)[0], resident_mib(pid), time.monotonic()
        for i in range(count):
            control.send(f"isolate {i} 1")
        seconds = time.monotonic() - start
        time.sleep(1)
        added = chain_span(meter, control, count, 3, busy=False)[0] - span
        return added / count, (resident_mib(pid) - memory) / count, seconds / count


def idle(command: str, seconds: int = 10) -> tuple[float, float]:
    """Return the percent of a core and wake-ups per second of the non-real-time threads, idle with a board loaded."""

    def used(pid: int) -> dict[str, list[int]]:
        tasks = [t for t in Path(f"/proc/{pid}/task").iterdir() if os.sched_getscheduler(int(t.name)) == os.SCHED_OTHER]
        return {t.name: [int(n) for n in (t / "schedstat").read_text().split()] for t in tasks}

    with host(command) as (pid, control):
        load_board(control)
        time.sleep(3)
        before = used(pid)
        time.sleep(seconds)
        after = used(pid)
        nanos, _, wakeups = (sum(now[i] - before.get(t, [0] * 3)[i] for t, now in after.items()) for i in range(3))
        return nanos / 1e7 / seconds, wakeups / seconds


def offline(launcher: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run("sox -n -r 48000 -b 16 in.wav synth 120 pinknoise vol 0.5".split(), cwd=folder, check=True)
        Path(folder, "board").write_text(
            f"add {AMP} 0\nparam_set 0 gain -3\n"
            "connect system:capture_1 effect_0:in\nconnect effect_0:out system:playback_1\n"
        )
        for name, command in {
            "lv2apply": f"lv2apply -i in.wav -o out.wav -c gain -3 {AMP}",
            "pedalhost render": f"{launcher} render --board board in.wav out.wav",
        }.items():
            start = time.monotonic()
            subprocess.run(shlex.split(command), cwd=folder, check=True)
            print(f"two minutes of mono, {name}: {time.monotonic() - start:.2f} s")


def main(plot: str, launcher: str, test_plugins: str, other: str = "") -> None:
    os.environ["LV2_PATH"] = f"{test_plugins}:/usr/lib/lv2"
    graph = f"{launcher} --engine graph"
    hosts = {Path(shlex.split(other)[0]).name: other} if other else {}
    hosts |= {"pedalhost, clients engine": launcher, "pedalhost, graph engine": graph}
    with jack_server() as meter:
        curves = {name: cycle_times(command, meter) for name, command in hosts.items()}
        for name, times in curves.items():
            print(f"us per cycle at {LENGTHS} plugins, {name}: {[round(t) for t in times]}")
        Path(plot).write_text(draw(LENGTHS, curves))
        one, two = (two_branches(graph, meter, threads) for threads in (1, 2))
        print(f"two branches of {BURN_MICROSECONDS} us: {one:.0f} us on one core, {two:.0f} on two, {one / two:.2f}x")
        for count in (50, 500):
            per_plugin, per_edit = large_board(graph, meter, count)
            print(f"{count} plugins: {per_plugin:.2f} us per plugin and cycle, {per_edit:.2f} ms per edit")
        for name in list(hosts)[-2:]:
            percent, wakeups = idle(hosts[name])
            print(f"idle beyond the cycles, {name}: {percent:.2f}% of a core, {wakeups:.0f} wake-ups a second")
            micros, mib, seconds = isolation(hosts[name], meter)
            print(f"isolating a plugin, {name}: {micros:.1f} us per cycle, {mib:.1f} MiB, {seconds:.2f} s to start")
    offline(launcher)


if __name__ == "__main__":
    main(*sys.argv[1:])
