import assert from "node:assert/strict";
import { test } from "node:test";
import { HostSocket, Refusal, SocketClosed, type Word } from "../src/host/socket";
import { FakeWebSocket, settle } from "./fakes";

function open(): { socket: HostSocket; host: FakeWebSocket; feedback: string[] } {
  const feedback: string[] = [];
  const socket = new HostSocket(
    (message) => feedback.push(message),
    () => undefined,
  );
  return { socket, host: FakeWebSocket.all.at(-1), feedback };
}

/** Returns the text that goes to the host for a command named `c` with these words. */
async function sent(...words: Word[]): Promise<string> {
  const { socket, host } = open();
  socket.exchange("c", ...words);
  await settle();
  return host.unanswered[0];
}

/** Splits a command by the rules of `Words.split` in protocol-spec, which is how the host reads it. */
function split(command: string): string[] {
  const trimmed = command.replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, "");
  const words = trimmed.match(/(?:[^ \t"]|"(?:[\\"]"|[^"])*"?)+/g) ?? [];
  return words.map((word) => word.replace(/"((?:[\\"]"|[^"])*)"?/g, (_, body) => body.replace(/[\\"]"/g, '"')));
}

test("the tests' splitter agrees with the examples in WordsTest", () => {
  const words = ["a", "b  c", "", 'say "x"', 'd"e', "back\\slash", "'f'"];
  assert.deepEqual(split(`  a "b  c" "" "say \\"x\\"" "d""e" back\\slash 'f' \t\r\n`), words);
  assert.deepEqual(split('a "b c'), ["a", "b c"]);
  assert.deepEqual(split("a #b"), ["a", "#b"]);
});

const QUOTED: [string, string, string][] = [
  ["a plain word", "gain", '"gain"'],
  ["an empty word", "", '""'],
  ["blanks and line breaks", " a\tb\r\n", '" a\tb\r\n"'],
  ["a leading hash", "#c", '"#c"'],
  ["double quotes", 'say "x"', '"say \\"x\\""'],
  ["single quotes and non-ASCII letters", "'ü🎸'", `"'ü🎸'"`],
  ["an inner backslash", "a\\b", '"a\\b"'],
  ["a backslash before a quote", 'a\\"', '"a\\\\""'],
  ["trailing backslashes", "a b\\\\", '"a b"\\\\'],
  ["a lone backslash", "\\", '""\\'],
];
for (const [what, word, quoted] of QUOTED) {
  test(`quotes ${what}`, async () => {
    const command = await sent(word, "next");
    assert.equal(command, `c ${quoted} "next"`);
    assert.deepEqual(split(command), ["c", word, "next"]);
  });
}

test("replaces NUL, which ends a message in the protocol", async () => {
  assert.equal(await sent("a\0remove 0\0"), 'c "a remove 0 "');
});

test("sends numbers and booleans unquoted", async () => {
  assert.equal(await sent(3, -0.25, -0, true, false), "c 3 -0.25 0 1 0");
});

test("every word of up to four characters from WordsTest's alphabet splits back the same", async () => {
  let words = [""];
  for (let length = 0; length < 4; length++) {
    words = ["", ...words.flatMap((word) => [..."a \t\n\r\"\\#'ü"].map((letter) => word + letter))];
  }
  assert.equal(new Set(words).size, 11_111);
  const received = split(await sent(...words));
  assert.equal(received.length, words.length + 1);
  for (const [index, word] of words.entries()) {
    assert.equal(received[index + 1], word);
  }
});

test("returns what follows the status, and passes on feedback that comes first", async () => {
  const { socket, host, feedback } = open();
  const results = Promise.all([socket.send("add"), socket.ask("status")]);
  await host.deliver("param_set 0 gain 1");
  await host.answer("add", "resp 12");
  await host.answer("status", { xruns: 2 });
  assert.deepEqual(await results, ["", { xruns: 2 }]);
  assert.deepEqual(feedback, ["param_set 0 gain 1"]);
});

for (const reply of ["resp -103", "not found", "few arguments", "many arguments"]) {
  test(`asks for the cause of "${reply}" before it sends the next command`, async () => {
    const { socket, host } = open();
    const first = socket.send("first").catch((failure) => failure);
    const second = socket.send("second");
    await host.answer("first", reply);
    await host.answer("last_error", { message: "the cause" });
    await host.answer("second", "resp 0 done");
    assert.ok((await first) instanceof Refusal);
    assert.equal((await first).message, "the cause");
    assert.equal(await second, "done");
  });
}

test("closing rejects both the command in flight and the queued one", async () => {
  const { socket, host } = open();
  const rejected = ["first", "second"].map((name) => assert.rejects(socket.send(name), SocketClosed));
  await settle();
  socket.close();
  await Promise.all(rejected);
  assert.deepEqual(host.unanswered, ["first"]);
});
