"""Use the host long and roughly, on private dummy JACK servers. The status is 1 if a promise is broken.

clients  eight unruly clients, while a tone plays unbroken and memory, threads and descriptors level off
churn    adds and removes under a real-time server, without a hang
kills    SIGKILL during board_save, after which the folder holds the old board or the new one
limits   input past each limit is refused under a memory cap, and costs grow in proportion
isolation   SIGKILL for an isolated plugin at random moments, while a tone plays unbroken and nothing leaks
collection  every installed plugin, isolated, with the host alive; a walk takes minutes, so this runs only if named
"""

import argparse
import shutil
import signal
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import churn
import clients
import isolation
import kills
import limits
from harness import Config
from rig import Failure

ENGINES = ["clients", "graph"]
PARTS: dict[str, Callable[[Config, argparse.Namespace], None]] = {
    "clients": lambda config, args: clients.run(config, args.minutes),
    "churn": lambda config, args: churn.run(config, args.cycles),
    "kills": lambda config, args: kills.run(config, args.kills),
    "limits": lambda config, _: limits.run(config),
    "isolation": lambda config, args: isolation.kill_at_random(config, args.plugin_kills),
    "collection": lambda config, args: isolation.walk_collection(config, args.walks),
}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "scripts/soak", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="all unless given")
    parser.add_argument("--host", required=True, help="the launcher")
    parser.add_argument("--plugins", required=True, type=Path, help="the folder of the test plugins")
    parser.add_argument("--engine", choices=ENGINES, help="each in turn unless given")
    parser.add_argument("--server", default="pedalsoak", help="JACK server name; runs side by side need one each")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--minutes", type=float, default=30, help="length of clients (30)")
    parser.add_argument("--cycles", type=int, default=10_000, help="adds, each with a remove, in churn (10000)")
    parser.add_argument("--kills", type=int, default=200, help="number of kills (200)")
    parser.add_argument("--plugin-kills", type=int, default=1000, help="number of kills in isolation (1000)")
    parser.add_argument("--walks", type=int, default=20, help="walks through the collection (20)")
    args = parser.parse_args()
    for part in set(args.parts) - set(PARTS):
        parser.error(f"no part is called {part}")
    return args


def passes(part: str, engine: str, args: argparse.Namespace) -> bool:
    print(f"{part}, {engine} engine, seed {args.seed}")
    folder = Path(tempfile.mkdtemp(prefix="pedalsoak-"))
    try:
        PARTS[part](Config(args.host, args.plugins.resolve(), args.server, engine, args.seed, folder), args)
    except (Failure, OSError) as failure:
        print(f"  FAILED: {failure}\n  logs are in {folder}")
        return False
    shutil.rmtree(folder)
    print("  passed")
    return True


def main() -> None:
    args = arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the servers are stopped
    engines = [args.engine] if args.engine else ENGINES
    parts = args.parts or [part for part in PARTS if part != "collection"]
    results = [passes(part, engine, args) for part in parts for engine in engines]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
