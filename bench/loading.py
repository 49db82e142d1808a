#!/usr/bin/env python3
"""Measure what a player meets while boards load: the delay of a MIDI controller, late cycles, and waiting times.

Usage: loading.py LAUNCHER ['OTHER HOST COMMAND']

The server is that of compare.py.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from compare import AMP, Control, build, host, jack_server
from guitar_rig import PEDALS, commands_for, send_all

# A tool's number, so that the amplifier and its mapping outlast board changes.
PLAYED = 9990


def play_during(player: str, control: Control, job: Callable[[], None]) -> list[int]:
    """Return what the player prints after it has played an amplifier through a controller while the job ran."""
    with subprocess.Popen([player], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as playing:
        assert playing.stdin and playing.stdout
        playing.stdout.readline()
        control.send(f"add {AMP} {PLAYED}")
        control.send(f"param_set {PLAYED} gain -12")
        control.send(f"midi_map {PLAYED} gain 0 1 -12 0")
        control.send(f"connect head:out effect_{PLAYED}:in")
        control.send(f"connect effect_{PLAYED}:out tail:in")
        control.send("connect head:midi mod-host:midi_in")
        time.sleep(0.5)
        playing.stdin.write(b"\n")
        job()
        playing.stdin.close()
        return [int(x) for x in playing.stdout.read().split()]


def controller_delay(command: str, player: str, seconds: int = 60) -> str:
    with tempfile.TemporaryDirectory() as folder, host(command) as (_, control):
        Path(folder, "board.txt").write_text("\n".join(commands_for(PEDALS)))
        control.send(f"board_load {folder}")

        def load_boards() -> None:
            end = time.monotonic() + seconds
            while time.monotonic() < end:
                control.send(f"board_load {folder}")

        _, moves, in_time, median, most = play_during(player, control, load_boards)
    return f"{100 * in_time / moves:.2f}% of {moves} within two periods; median {median} frames, most {most}"


def late_cycles(command: str, player: str) -> int:
    """Return the xruns while 14 real plugins are added and wired beside a playing one, in a fresh host."""
    with host(command) as (_, control):
        return play_during(player, control, lambda: send_all(control, commands_for(PEDALS * 2)))[0]


def add_amplifiers(control: Control, count: int) -> float:
    start = time.monotonic()
    send_all(control, commands_for([(AMP, "in", "out")] * count))
    return time.monotonic() - start


def load_seconds(command: str, count: int) -> float:
    with host(command) as (_, control):
        control.send("cpu_load")
        return add_amplifiers(control, count)


def restart_seconds(command: str) -> float:
    """Return the time from SIGTERM to a host with 40 plugins until the next host has added its first."""
    with host(command) as (_, control):
        add_amplifiers(control, 40)
        start = time.monotonic()
    with host(command) as (_, control):
        control.send(f"add {AMP} 0")
        return time.monotonic() - start


def main(launcher: str, other: str = "") -> None:
    ours = [launcher, f"{launcher} --engine graph"]
    hosts = [*([other] if other else []), *ours]
    with jack_server() as meter:
        player = build("player.c", Path(meter).parent)
        for command in ours:
            print(f"from a controller to the audio while boards load, {command}: {controller_delay(command, player)}")
        rounds = [[late_cycles(command, player) for command in hosts] for _ in range(10)]
        for command, counts in zip(hosts, zip(*rounds)):
            print(f"late cycles in ten loads of 14 plugins, {command}: {sum(counts)}")
        print(f"from SIGTERM with 40 plugins to the next host's first: {restart_seconds(launcher):.1f} s")
    for command in hosts:
        with jack_server():  # A host that is killed leaves the server stalled.
            few, many = (load_seconds(command, count) for count in (10, 100))
        print(f"10 and 100 amplifiers, {command}: {few:.2f} and {many:.2f} s, {many / few:.0f}x")


if __name__ == "__main__":
    main(*sys.argv[1:])
