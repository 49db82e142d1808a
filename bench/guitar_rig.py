#!/usr/bin/env python3
"""Time a guitar rig of 28 of Debian's plugins in series: on hosts, on Ecasound, and in a render.

Usage: guitar_rig.py LAUNCHER ['OTHER HOST COMMAND']

The server and the ratios are those of compare.py. Ecasound runs a chain in one JACK client too.
"""

import filecmp
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from compare import AMP, Control, Figures, host, jack_server, medians_of, print_table, running

GUITARIX = "http://guitarix.sourceforge.net/plugins/"
CALF = "http://calf.sourceforge.net/plugins/"
ROUNDS = 5
SECONDS = 4

# Each plugin, with the input and the output that carry the chain.
Chain = list[tuple[str, str, str]]
PEDALS: Chain = [
    (CALF + "MonoCompressor", "in_l", "out_l"),
    (GUITARIX + "gxts9#ts9sim", "in", "out"),
    (GUITARIX + "gx_amp#GUITARIX", "in", "out"),
    (GUITARIX + "gx_amp#GUITARIX", "in", "out"),
    (CALF + "MultiChorus", "in_l", "out_l"),
    (CALF + "VintageDelay", "in_l", "out_l"),
    ("https://github.com/michaelwillis/dragonfly-reverb", "lv2_audio_in_1", "lv2_audio_out_1"),
]
RIG = PEDALS * 4

# Ecasound cannot play that rig: it has no LV2 worker, and takes only mono plugins on a mono chain.
MONO_PEDALS = [
    "gx_compressor#_compressor",
    "gxts9#ts9sim",
    "gx_bossds1_#_bossds1_",
    "gx_phaser#_phaser",
    "gx_tremolo#_tremolo",
    "gxechocat#echocat",
]
MONO_RIG: Chain = [(GUITARIX + name, "in", "out") for name in MONO_PEDALS] * 4
AMPLIFIERS: Chain = [(AMP, "in", "out")] * 32


def commands_for(chain: Chain) -> list[str]:
    commands = []
    for number, (uri, inlet, _) in enumerate(chain):
        commands.append(f"add {uri} {number}")
        if number > 0:
            commands.append(f"connect effect_{number - 1}:{chain[number - 1][2]} effect_{number}:{inlet}")
    return commands


def wiring_of(chain: Chain, source: str, sink: str) -> list[str]:
    return [f"connect {source} effect_0:{chain[0][1]}", f"connect effect_{len(chain) - 1}:{chain[-1][2]} {sink}"]


def send_all(control: Control, commands: list[str]) -> None:
    for command in commands:
        control.send(command)


def time_cycles(meter: str, connect: Callable[[], None]) -> Figures:
    with subprocess.Popen([meter, "saw", str(SECONDS)], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as span:
        assert span.stdin and span.stdout
        span.stdout.readline()
        connect()
        time.sleep(3)  # A pipeline first weighs its plugins, and glides to its latency.
        span.stdin.close()
        median, late, _, heard = (float(x) for x in span.stdout.read().split())
    if heard == 0:
        raise SystemExit("the chain is silent")
    return {"per cycle p50, us": median, "per cycle p99, us": late}


def on_host(command: str, meter: str, chain: Chain) -> Figures:
    with host(command) as (_, control):
        control.send("cpu_load")
        start = time.monotonic()
        send_all(control, commands_for(chain))
        load = {"load, ms": (time.monotonic() - start) * 1e3}
        return time_cycles(meter, lambda: send_all(control, wiring_of(chain, "head:out", "tail:in"))) | load


def on_ecasound(meter: str, chain: Chain) -> Figures:
    def connect() -> None:
        deadline = time.monotonic() + 60
        for ends in (["head:out", "ecasound:in_1"], ["ecasound:out_1", "tail:in"]):
            while subprocess.run(["jack_connect", *ends], capture_output=True).returncode != 0:
                if time.monotonic() > deadline:
                    raise SystemExit("Ecasound did not start")
                time.sleep(0.1)

    options = "-C -f:f32,1 -G:jack,ecasound,notransport -i:jack -o:jack".split()
    with running(["ecasound", *options, *(f"-elv2:{uri},{default_values(uri)}" for uri, _, _ in chain)]):
        return time_cycles(meter, connect)


def default_values(uri: str) -> str:
    """Return the defaults of a plugin's controls in port order, because Ecasound takes 0 for one that is not given."""
    ports = subprocess.check_output(["lv2info", uri], text=True, stderr=subprocess.DEVNULL).split("\tPort ")[1:]
    controls = [port for port in ports if "#ControlPort" in port]
    return ",".join(port.split("Default:")[1].split()[0] if "Default:" in port else "0" for port in controls)


def render(launcher: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run("sox -n -r 48000 -b 16 in.wav synth 60 saw 110 vol 0.25".split(), cwd=folder, check=True)
        board = commands_for(RIG) + wiring_of(RIG, "system:capture_1", "system:playback_1")
        Path(folder, "board").write_text("\n".join(board))

        def seconds_on(threads: int) -> float:
            start = time.monotonic()
            arguments = f"render --threads {threads} --board board in.wav {threads}.wav".split()
            subprocess.run([*shlex.split(launcher), *arguments], cwd=folder, check=True, capture_output=True)
            return time.monotonic() - start

        one, two = (statistics.median(runs) for runs in zip(*((seconds_on(1), seconds_on(2)) for _ in range(3))))
        same = filecmp.cmp(Path(folder, "1.wav"), Path(folder, "2.wav"), shallow=False)
        print(f"rendering a minute: {one:.1f} s on one core, {two:.1f} on two, {one / two:.2f}x; same samples: {same}")


def main(launcher: str, other: str = "") -> None:
    graph = f"{launcher} --engine graph"
    hosts = [*([other] if other else []), launcher, graph, f"{graph} --pipeline 2"]
    with jack_server() as meter:
        print("The whole rig")
        rounds = [[on_host(command, meter, RIG) for command in hosts] for _ in range(ROUNDS)]
        print_table(hosts, medians_of(rounds))
        for name, chain in {"24 mono pedals": MONO_RIG, "32 amplifiers": AMPLIFIERS}.items():
            print(name)
            rounds = [[on_ecasound(meter, chain), *(on_host(c, meter, chain) for c in hosts[-2:])] for _ in range(3)]
            print_table(["ecasound", *hosts[-2:]], medians_of(rounds))
    render(launcher)


if __name__ == "__main__":
    main(*sys.argv[1:])
