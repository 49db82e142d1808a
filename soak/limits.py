"""The part "limits": with a small heap, the host accepts what docs/protocol.md allows and quickly refuses more."""

import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress

import proportion
from rig import LOOPBACK, Failure, Host
from stage import HANG_SECONDS, TEST, Server, Setting, Talk, hosting, require

MIB = 1 << 20
FULL = "resp -901"
QUICK_SECONDS = 2.0


@contextmanager
def quickly(what: str) -> Iterator[None]:
    start = time.monotonic()
    yield
    seconds = time.monotonic() - start
    print(f"  {what}: refused in {seconds * 1e3:.0f} ms")
    require(seconds < QUICK_SECONDS, f"{what}: the refusal took too long")


def expect(reply: str, wanted: str) -> None:
    require(reply == wanted, f"got {reply[:80]!r}, not {wanted!r}")


def rest_of(talk: Talk) -> bytes:
    """Return everything that arrives until the host closes the connection."""
    chunks = [talk.stream.pending]
    talk.stream.connection.settimeout(HANG_SECONDS)
    with suppress(ConnectionResetError):
        while chunk := talk.stream.connection.recv(MIB):
            chunks.append(chunk)
    return b"".join(chunks)


def expect_dismissal(talk: Talk, status: str) -> None:
    expect(rest_of(talk).decode(), status + "\0")


def command_length(setting: Setting, host: Host, talk: Talk) -> None:
    talk.do("cpu_load".ljust(4 * MIB))
    for size in (4 * MIB + 1, 40 * MIB):
        with closing(Talk(host)) as other:
            other.do("cpu_load")  # after a NUL, a short pause no longer ends a command
            with quickly(f"a command of {size} bytes"):
                with suppress(ConnectionError):
                    other.stream.write(b"cpu_load".ljust(size) + b"\0")
                expect_dismissal(other, FULL)


def connections(setting: Setting, host: Host, talk: Talk) -> None:
    with ExitStack() as stack:
        for _ in range(127):
            stack.enter_context(closing(Talk(host))).do("cpu_load")
        with quickly("connection 129"), closing(Talk(host)) as extra:
            expect_dismissal(extra, FULL)


def unread_replies(setting: Setting, host: Host, talk: Talk) -> None:
    size = len(talk.do("help"))
    with closing(Talk(host)) as deaf:
        with quickly("160 MiB of unread replies"):
            deadline = time.monotonic() + HANG_SECONDS
            with suppress(ConnectionError):
                deaf.stream.write(b"help\0" * (160 * MIB // size))
            while "unread" not in host.log.read_text():
                require(time.monotonic() < deadline, "the log names no unread replies")
                time.sleep(0.01)
        require(len(rest_of(deaf)) < 32 * MIB, "the replies were kept")


def waiting_feedback(setting: Setting, host: Host, talk: Talk) -> None:
    talk.do(f"add {TEST}gain 0")
    backlog = 12 * MIB // len(talk.do("help"))
    for command, count in (("bypass_mode 0 hard", 20_000), (f"snapshot_set scene 0 1 {'x' * 1000} 1", 3000)):
        with closing(Talk(host)) as late:
            late.do("subscribe")
            # Unread replies fill the sockets, so that all feedback has to wait.
            late.stream.write(b"help\0" * backlog + b"param_set 0 gain %d\0" % (mark := count // 10_000))
            deadline = time.monotonic() + HANG_SECONDS
            while talk.do("param_get 0 gain") != f"resp 0 {mark:.4f}":
                require(time.monotonic() < deadline, "the host stopped reading from a client within its limit")
            for _ in range(count):
                talk.do(command)
            talk.do("bypass_mode 0 sleep")
            heard = list(iter(lambda: late.reply("subscribe"), "bypass_mode 0 sleep"))
        kept = [message for message in heard if message.startswith(command.split()[0])]
        dropped = sum(int(message.split()[1]) for message in heard if message.startswith("dropped "))
        characters = sum(map(len, kept))
        print(f"  {count} waiting messages: {len(kept)} kept, of {characters} characters; {dropped} dropped")
        require(0 < len(kept) <= 8192 and characters <= MIB, "too much feedback was kept, or none")
        require(len(kept) + dropped >= count, "messages were lost without notice")


def mappings(setting: Setting, host: Host, talk: Talk) -> None:
    if setting.engine == "clients":
        print("  MIDI mappings: left to the graph engine, as JACK has too few clients for that many controls")
        return
    controls = [f"{n} {symbol}" for n in range(1025) for symbol in ("frames", "feedback", "reports", ":bypass")]
    for instance in range(1025):
        talk.do(f"preload {TEST}delay {instance}")
    for control in controls[:4096]:
        talk.do(f"midi_map {control} 0 7 0 1")
    with quickly("MIDI mapping 4097"):
        expect(talk.ask(f"midi_map {controls[4096]} 0 7 0 1"), FULL)


def conditions(setting: Setting, host: Host, talk: Talk) -> None:
    talk.do(f"add {TEST}gain 0")
    with socket.create_server((LOOPBACK, 0)) as listener:
        expect(talk.ask(f"monitor {LOOPBACK} {listener.getsockname()[1]} 1"), "resp 0")
        for number in range(4096):
            talk.do(f"param_monitor 0 gain > {number + 5}")
        with quickly("condition 4097"):
            expect(talk.ask("param_monitor 0 gain > 4"), FULL)


def scripts(setting: Setting, host: Host, talk: Talk) -> None:
    path = setting.folder / "script"
    for depth in range(1, 10):
        path.with_suffix(f".{depth}").write_text(f'load "{path}.{depth - 1}"\n' if depth > 1 else "cpu_load\n")
    talk.do(f'load "{path}.8"')
    with quickly("scripts 9 deep"):
        expect(talk.ask(f'load "{path}.9"'), FULL)
    comments = (b"#" * 1023 + b"\n") * (16 * 1024)
    path.write_bytes(comments)
    talk.do(f'load "{path}"')
    for size in (16 * MIB + 1, 160 * MIB):
        with path.open("ab") as file:
            file.truncate(size)
        with quickly(f"a script of {size} bytes"):
            expect(talk.ask(f'load "{path}"'), FULL)


def token_time(setting: Setting, server: Server) -> None:
    token = setting.folder / "token"
    token.touch(0o600)
    token.write_text("open-sesame-open-sesame\n")
    with hosting(setting, server, f"--token-file={token}") as (host, talk):
        talk.do(f"auth {token.read_text().strip()}")
        start = time.monotonic()
        with closing(Talk(host)) as silent:
            expect_dismissal(silent, "resp -902")
        seconds = time.monotonic() - start
        print(f"  no token: refused after {seconds:.1f} s")
        require(10 <= seconds < 10 + QUICK_SECONDS, "that is not the stated time")
        talk.do("cpu_load")


CHECKS: list[Callable[[Setting, Host, Talk], None]] = [
    command_length,
    connections,
    unread_replies,
    waiting_feedback,
    mappings,
    conditions,
    scripts,
]


def run(setting: Setting) -> None:
    faults = []

    @contextmanager
    def noting(name: str) -> Iterator[None]:
        try:
            yield
        except Failure as failure:
            faults.append(f"{name}: {failure}")

    with closing(Server(setting)) as server:
        server.environment["PEDALHOST_JAVA_OPTIONS"] = "-Xmx64m"
        for check in CHECKS:
            with noting(check.__name__), hosting(setting, server) as (host, talk):
                talk.do("wait_audio_cycle")
                check(setting, host, talk)
                talk.do("wait_audio_cycle")
                require("OutOfMemory" not in host.log.read_text(), "the host ran out of memory")
        with noting("token_time"):
            token_time(setting, server)
        for name, (work, usual) in proportion.usual_sizes(setting.engine).items():
            with noting(name):
                proportion.check(setting, server, name, work, usual)
    require(not faults, "\n  ".join(faults))
