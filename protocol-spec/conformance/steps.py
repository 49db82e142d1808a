"""The case language: each step_xyz method is the verb xyz (described in README.md)."""

from __future__ import annotations

import codecs
import contextlib
import re
import signal
import socket
import struct
import time
import wave
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from patterns import matches, word_matches
from rig import LOOPBACK, Failure, Rig, RigError, Stream

QUIET_SECONDS = 0.4  # how long a "no-..." step watches
POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Step:
    line: int
    source: str
    method: str
    text: str
    expected: str | None


def parse(path: Path) -> list[Step]:
    steps = []
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        source = line.strip()
        if not source or source.startswith("#"):
            continue
        action, arrow, expected = source.partition(" => ")
        verb, _, text = action.strip().partition(" ")
        method = "step_" + verb.replace("-", "_")
        handler = getattr(Player, method, None)
        if handler is None or handler.__code__.co_argcount != (3 if arrow else 2):
            raise RigError(f"{path.name}:{number}: not a valid step: {source}")
        steps.append(Step(number, source, method, text.strip(), expected.strip() if arrow else None))
    return steps


def shorten(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 400 else text[:400] + "..."


class Player:
    """Plays the steps of one case."""

    def __init__(self, rig: Rig, folder: Path, timeout: float) -> None:
        self.rig, self.timeout = rig, timeout
        self.resources = contextlib.ExitStack()
        self.listener = self.resources.enter_context(socket.create_server((LOOPBACK, 0)))
        refusing = self.resources.enter_context(socket.socket())
        refusing.bind((LOOPBACK, 0))
        self.variables = {
            "TMP": str(folder),
            "MONITOR_PORT": str(self.listener.getsockname()[1]),
            "DEAF_PORT": str(refusing.getsockname()[1]),
        }
        self.monitor: Stream | None = None
        self.last_reply = ""
        self.feedback: list[str] = []
        self.midi: list[str] = []
        self.automatic_handshake = True
        self.fresh_host_afterwards = False
        self.period_changed = False

    def play(self, step: Step) -> None:
        parts = [step.text] if step.expected is None else [step.text, step.expected]
        getattr(self, step.method)(*map(self.expand, parts))

    def tidy_up(self) -> None:
        """Leave the rig as the next case expects it."""
        if self.fresh_host_afterwards:
            self.rig.close()
            return
        if self.period_changed:
            self.step_period(str(self.rig.audio.period))
        self.rig.jack.ask("reset")
        self.step_send("remove -1", "resp 0")
        self.step_handshake("automatic")
        self.step_forget("")
        self.rig.jack.ask("clear")

    # Helpers

    def expand(self, text: str) -> str:
        return re.sub(r"\$([A-Z_]+)", lambda found: self.variables.get(found[1], found[0]), text)

    def attempts(self, seconds: float) -> Iterator[None]:
        deadline = time.monotonic() + seconds
        yield
        while time.monotonic() < deadline:
            time.sleep(POLL_SECONDS)
            yield

    def eventually(self, problem: Callable[[], str | None]) -> None:
        """Wait until problem() has nothing to report."""
        found = None
        for _ in self.attempts(self.timeout):
            if (found := problem()) is None:
                return
        raise Failure(f"after {self.timeout:g} s: {found}")

    def take(self, inbox: list[str], collect: Callable[[], None], pattern: str) -> None:
        """Wait for a matching message and remove it from the inbox."""

        def problem() -> str | None:
            collect()
            for message in inbox:
                if matches(pattern, message):
                    inbox.remove(message)
                    return None
            return f"no match; last received: {shorten(inbox[-8:])}"

        self.eventually(problem)

    def expect_none(self, inbox: list[str], collect: Callable[[], None], pattern: str) -> None:
        for _ in self.attempts(QUIET_SECONDS):
            collect()
            for message in inbox:
                if matches(pattern, message):
                    raise Failure(f"got {shorten(message)}")

    def next_message(self, stream: Stream) -> str:
        message = stream.read(self.timeout)
        if message is None:
            raise Failure(f"nothing came within {self.timeout:g} s")
        return message

    def exchange(self, command: str, name: str = "control") -> str:
        stream = self.rig.host.stream(name)
        stream.write(command.encode() + b"\0")
        return self.next_message(stream)

    def check_reply(self, reply: str, pattern: str) -> None:
        self.last_reply = reply
        if not matches(pattern, reply):
            raise Failure(f"got {shorten(reply)}")

    def collect_feedback(self) -> None:
        stream = self.rig.host.stream("feedback")
        while (message := stream.read(0)) is not None:
            if message == "data_finish" and self.automatic_handshake:
                self.acknowledge()
                return
            self.feedback.append(message)

    def acknowledge(self) -> None:
        if (reply := self.exchange("output_data_ready")) != "resp 0":
            raise Failure(f"output_data_ready was answered with {shorten(reply)}")

    def collect_midi(self) -> None:
        self.midi += self.rig.jack.ask_list("received")

    def reading_problem(self, request: str, expected: str) -> str | None:
        """Compare 'name value name value ...' from the probe with the pairs a case asks for."""
        answer = self.rig.jack.ask(request)
        words, wanted = answer.split(), expected.split()
        readings = dict(zip(words[::2], words[1::2]))
        pairs = zip(wanted[::2], wanted[1::2])
        fits = all(word_matches(pattern, readings.get(name, "")) for name, pattern in pairs)
        return None if fits else f"measured {answer}"

    def ports(self) -> dict[str, str]:
        entries = (entry.partition(" ") for entry in self.rig.jack.ask_list("ports"))
        return {name: kind for name, _, kind in entries}

    def expect_connection(self, text: str, wanted: bool) -> None:
        first, second = text.split()

        def problem() -> str | None:
            peers = self.rig.jack.ask_list(f"peers {first}")
            return None if (second in peers) == wanted else f"{first} is connected to {peers}"

        self.rig.jack.ask("settle")
        self.eventually(problem)

    def step_clients_only(self, _reason: str) -> None:
        """Do nothing. The runner skips a case with this step under --one-client."""

    def step_jackd_only(self, _reason: str) -> None:
        """Do nothing. The runner skips a case with this step under --pipewire."""

    # Control connection

    def step_send(self, command: str, pattern: str) -> None:
        self.check_reply(self.exchange(command), pattern)

    def step_poll(self, command: str, pattern: str) -> None:
        def problem() -> str | None:
            reply = self.exchange(command)
            return None if matches(pattern, reply) else f"got {shorten(reply)}"

        self.eventually(problem)

    def step_raw(self, text: str) -> None:
        self.rig.host.stream("control").write(codecs.decode(text, "unicode_escape").encode("latin-1"))

    def step_reply(self, pattern: str) -> None:
        self.check_reply(self.next_message(self.rig.host.stream("control")), pattern)

    def step_reply_has(self, text: str) -> None:
        if text not in self.last_reply:
            raise Failure(f"the reply was {shorten(self.last_reply)}")

    def step_reply_lacks(self, text: str) -> None:
        if text in self.last_reply:
            raise Failure(f"the reply was {shorten(self.last_reply)}")

    def step_no_reply(self, _: str) -> None:
        if (reply := self.rig.host.stream("control").read(QUIET_SECONDS)) is not None:
            raise Failure(f"got {shorten(reply)}")

    def step_second(self, command: str, pattern: str) -> None:
        host = self.rig.host
        self.fresh_host_afterwards = True
        if "second" not in host.streams:
            host.streams["second"] = host.open_stream(host.port)
        self.check_reply(self.exchange(command, "second"), pattern)

    def step_reconnect(self, mode: str) -> None:
        with_feedback = mode != "control-only"
        self.fresh_host_afterwards |= not with_feedback
        self.rig.host.connect(with_feedback)

    # Feedback and monitor connections

    def step_feedback(self, pattern: str) -> None:
        self.take(self.feedback, self.collect_feedback, pattern)

    def step_next_feedback(self, pattern: str) -> None:
        def problem() -> str | None:
            self.collect_feedback()
            return None if self.feedback else "nothing came"

        self.eventually(problem)
        if not matches(pattern, message := self.feedback.pop(0)):
            raise Failure(f"got {shorten(message)}")

    def step_no_feedback(self, pattern: str) -> None:
        self.expect_none(self.feedback, self.collect_feedback, pattern)

    def step_forget(self, _: str) -> None:
        for _round in range(3):
            self.rig.jack.ask("settle")
            self.collect_feedback()
        self.feedback.clear()

    def step_subscribe(self, _: str) -> None:
        self.fresh_host_afterwards = True
        self.step_forget("")
        self.rig.host.stream("feedback").write(b"subscribe\0")
        self.take(self.feedback, self.collect_feedback, "resp 0")

    def step_handshake(self, mode: str) -> None:
        self.automatic_handshake = mode != "manual"
        self.acknowledge()

    def step_monitor(self, pattern: str) -> None:
        if self.monitor is None:
            self.listener.settimeout(self.timeout)
            self.monitor = Stream(self.resources.enter_context(self.listener.accept()[0]))
        self.check_reply(self.next_message(self.monitor), pattern)

    # The host process

    def step_restart(self, mode: str) -> None:
        self.fresh_host_afterwards = True
        self.rig.start_host(feedback_port=mode != "without-feedback-port")

    def step_terminate(self, _: str) -> None:
        self.rig.host.process.send_signal(signal.SIGTERM)

    def step_exits(self, pattern: str) -> None:
        def problem() -> str | None:
            status = self.rig.host.process.poll()
            return None if word_matches(pattern, str(status)) else f"exit status is {status}"

        self.fresh_host_afterwards = True
        self.eventually(problem)

    def step_printed(self, text: str) -> None:
        log = self.rig.host.log
        self.eventually(lambda: None if text.encode() in log.read_bytes() else "not in the host's output")

    # JACK graph and transport

    def step_port(self, name: str, kind: str) -> None:
        def problem() -> str | None:
            found = self.ports().get(name, "missing")
            return None if found == kind else f"the port is {found}"

        self.eventually(problem)

    def step_no_port(self, name: str) -> None:
        self.eventually(lambda: "the port exists" if name in self.ports() else None)

    def step_ports(self, client: str, names: str) -> None:
        def problem() -> str | None:
            found = [name.partition(":")[2] for name in self.ports() if name.startswith(client + ":")]
            wanted = [] if names == "EMPTY" else names.split()
            return None if sorted(found) == sorted(wanted) else f"found {found}"

        self.eventually(problem)

    def step_connected(self, text: str) -> None:
        self.expect_connection(text, True)

    def step_not_connected(self, text: str) -> None:
        self.expect_connection(text, False)

    def step_wire(self, text: str) -> None:
        self.rig.jack.ask(f"wire {text}")

    def step_unwire(self, text: str) -> None:
        self.rig.jack.ask(f"unwire {text}")

    def step_plug_in_hardware(self, _: str) -> None:
        self.rig.jack.ask("hardware")

    def step_period(self, frames: str) -> None:
        self.period_changed = True
        self.rig.jack.ask(f"period {frames}")

    def step_jack_transport(self, action: str) -> None:
        self.rig.jack.ask(action)

    def step_transport(self, _: str, expected: str) -> None:
        self.eventually(lambda: self.reading_problem("transport", expected))

    # Audio and MIDI

    def step_dc(self, text: str) -> None:
        self.rig.jack.ask(f"play {text} 0")

    def step_sine(self, text: str) -> None:
        self.rig.jack.ask(f"play {text}")

    def step_audio(self, channel: str, expected: str) -> None:
        self.eventually(lambda: self.reading_problem(f"measure {channel}", expected))

    def step_audio_stays(self, channel: str, expected: str) -> None:
        self.rig.jack.ask("settle")
        for _ in self.attempts(QUIET_SECONDS):
            if problem := self.reading_problem(f"measure {channel}", expected):
                raise Failure(problem)

    def step_delay(self, channel: str, pattern: str) -> None:
        def problem() -> str | None:
            frames = self.rig.jack.ask(f"click {channel}")
            return None if word_matches(pattern, frames) else f"the click took {frames} frames"

        self.eventually(problem)

    def step_midi(self, data: str) -> None:
        self.rig.jack.ask(f"midi {data}")

    def step_clock(self, bpm: str) -> None:
        self.rig.jack.ask(f"clock {bpm}")

    def step_heard(self, pattern: str) -> None:
        self.take(self.midi, self.collect_midi, pattern if "+" in pattern else pattern + " ...")

    def step_not_heard(self, pattern: str) -> None:
        self.expect_none(self.midi, self.collect_midi, pattern + " ...")

    def step_clear(self, _: str) -> None:
        self.rig.jack.ask("clear")
        self.midi.clear()

    def step_settle(self, _: str) -> None:
        self.rig.jack.ask("settle")

    # Files and variables

    def step_let(self, text: str) -> None:
        name, _, value = text.partition(" ")
        self.variables[name] = value

    def step_repeat(self, text: str) -> None:
        name, count, value = text.split(" ", 2)
        self.variables[name] = value * int(count)

    def step_write(self, text: str) -> None:
        name, _, line = text.partition(" ")
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        with open(name, "a", encoding="utf-8") as file:
            print(line, file=file)

    def step_wav(self, text: str) -> None:
        name, level, frames = text.rsplit(" ", 2)
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        with wave.open(name, "wb") as file:
            file.setparams((1, 2, 48000, 0, "NONE", ""))
            file.writeframes(struct.pack("<h", round(float(level) * 32768)) * int(frames))

    def step_file(self, name: str) -> None:
        if not Path(name).exists():
            raise Failure("it does not exist")

    def step_no_file(self, name: str) -> None:
        if Path(name).exists():
            raise Failure("it exists")

    def step_file_has(self, name: str, text: str) -> None:
        content = Path(name).read_text(encoding="utf-8", errors="replace")
        if text not in content:
            raise Failure(f"it holds {shorten(content)}")
