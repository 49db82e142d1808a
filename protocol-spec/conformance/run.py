#!/usr/bin/env python3
"""Play conformance cases against an LV2 host that speaks the mod-host protocol."""

from __future__ import annotations

import argparse
import os
import shutil
import signal
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True

from rig import Failure, Rig, RigError, build_sampler, jackd, pipewire, server_name  # noqa: E402
from steps import Player, Step, parse  # noqa: E402

FOLDERS = ("cases", "beyond", "extensions")


def read_arguments(words: list[str]) -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(
        usage="run.py [--only NAME...] [--cases DIR...] [--one-client] [--pipewire]"
        " [--timeout SECONDS] -- HOST_COMMAND...",
        description=__doc__,
    )
    parser.add_argument(
        "--only",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help="play only these cases; a name may be a prefix or a shell pattern",
    )
    parser.add_argument(
        "--cases",
        type=Path,
        nargs="+",
        default=[Path(__file__).resolve().with_name(n) for n in FOLDERS],
        metavar="DIR",
        help="folders of *.txt cases (default: all next to this script)",
    )
    parser.add_argument(
        "--one-client",
        action="store_true",
        help="the host runs all plugins in one JACK client: leave out the cases marked clients-only",
    )
    parser.add_argument(
        "--pipewire", action="store_true", help="use PipeWire's JACK, and leave out the cases marked jackd-only"
    )
    parser.add_argument(
        "--timeout", type=float, default=10, metavar="SECONDS", help="how long one step may wait (default: 10)"
    )
    split = words.index("--") if "--" in words else len(words)
    options, command = parser.parse_args(words[:split]), words[split + 1 :]
    if not command:
        parser.error("give the host command after --")
    return options, command


def select_cases(folders: list[Path], names: list[str]) -> list[Path]:
    chosen: set[Path] = set()
    for name in names or ["*"]:
        stem = name.removesuffix(".txt")
        found = [path for folder in folders for path in folder.glob(stem + ".txt")]
        found = found or [path for folder in folders for path in folder.glob(stem + "*.txt")]
        if not found:
            raise RigError(f"no case is called {name}")
        chosen.update(found)
    return sorted(chosen)


def play_case(rig: Rig, path: Path, steps: list[Step], timeout: float) -> list[str]:
    """Return the lines that describe the failure, or none if the case passed."""
    player = Player(rig, Path(tempfile.mkdtemp(dir=rig.folder)).resolve(), timeout)
    where = "while starting the host"
    with player.resources:
        try:
            _ = rig.host
            for step in steps:
                where = f"{path.name}:{step.line}: {step.source}"
                player.play(step)
            where = "while tidying up after the last step (remove -1, output_data_ready)"
            player.tidy_up()
        except (Failure, OSError) as failure:
            report = [where, str(failure), *rig.post_mortem()]
            rig.close()  # whatever the case left behind must not spoil the next one
            return report
    return []


def main() -> int:
    options, command = read_arguments(sys.argv[1:])
    for program in ("pw-jack" if options.pipewire else "jackd", command[0]):
        if shutil.which(program) is None:
            raise RigError(f"cannot find {program}")
    cases = {path: parse(path) for path in select_cases(options.cases, options.only)}
    left_out = {"step_clients_only": options.one_client, "step_jackd_only": options.pipewire}
    exempt = {path: step.text for path, steps in cases.items() for step in steps if left_out.get(step.method)}
    for path, reason in exempt.items():
        print(f"skip {path.stem}: {reason}")
        del cases[path]
    failed = 0
    with server_name() as name, tempfile.TemporaryDirectory(prefix="lv2conf-") as folder:
        os.environ["LV2_PATH"] = build_sampler(Path(folder))
        rig = Rig(command, name, pipewire(Path(folder)) if options.pipewire else jackd(name), Path(folder))
        try:
            for path, steps in cases.items():
                report = play_case(rig, path, steps, options.timeout)
                failed += bool(report)
                print(f"{'FAIL' if report else 'ok  '} {path.stem}", *report, sep="\n       ", flush=True)
        finally:
            rig.close()
    print(f"{len(cases) - failed} passed, {failed} failed" + (f", {len(exempt)} skipped" if exempt else ""))
    return 1 if failed else 0


if __name__ == "__main__":
    for signum in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(signum, signal.default_int_handler)
    try:
        sys.exit(main())
    except RigError as error:
        print(f"run: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
