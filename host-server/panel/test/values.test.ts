import assert from "node:assert/strict";
import { afterEach, beforeEach, test } from "node:test";
import { startSession } from "../src/host/session";
import { dismiss, notify, update, useHost } from "../src/host/store";
import { choose, syncHandler } from "../src/host/sync";
import { setControl } from "../src/host/values";
import { FakeWebSocket, settle } from "./fakes";

// The session's timers never fire, so that it neither times out nor reconnects during a test.
Object.assign(globalThis, { setTimeout: () => 0 });

let feedback: FakeWebSocket;
let quick: FakeWebSocket;
let slow: FakeWebSocket;

beforeEach(async () => {
  useHost.setState(useHost.getInitialState());
  startSession({ onFeedback: syncHandler.onFeedback, poll: async () => undefined });
  [feedback, quick, slow] = FakeWebSocket.all.slice(-3);
  for (const socket of [feedback, quick, slow]) {
    await socket.answer('auth ""');
  }
  await feedback.answer("subscribe");
});

// Closing the session ends the edits and queries that a test has left unanswered.
afterEach(async () => {
  feedback.onclose?.();
  await settle();
});

const gain = (): number => useHost.getState().values["0 gain"];
const notices = (): string[] => useHost.getState().notices.map(({ text }) => text);

/** Answers the panel's change of the gain to `value`, and reports that the host has set it to `reported`. */
async function acceptGain(value: number, reported = value): Promise<void> {
  await quick.answer(`param_set 0 "gain" ${value}`);
  await feedback.deliver(`param_set 0 gain ${reported}`);
  await feedback.answer("last_error");
}

async function editGain(value: number): Promise<void> {
  setControl(0, "gain", value);
  await acceptGain(value);
}

/** Answers the query for instance 0, whose gain is `value`. */
function answerInfo(value: number): Promise<void> {
  const ports = [
    { symbol: "gain", type: "control", direction: "input", value },
    { symbol: "tone", type: "control", direction: "input", value: 7 },
    { symbol: "level", type: "control", direction: "output", value: 9 },
  ];
  return slow.answer("instance_info 0", { instance: 0, ports, properties: [], midi_channel: null });
}

test("feedback sets the value of one instance's control", async () => {
  await feedback.deliver("param_set 0 gain -6.5");
  await feedback.deliver("param_set 1 gain 2");
  assert.deepEqual(useHost.getState().values, { "0 gain": -6.5, "1 gain": 2 });
  assert.deepEqual(slow.unanswered, []);
});

test("edits show at once, and only the latest follows the one in flight", async () => {
  for (const value of [1, 2, 0]) {
    setControl(0, "gain", value);
    assert.equal(gain(), value);
  }
  await acceptGain(1);
  await acceptGain(0);
  assert.deepEqual(quick.unanswered, []);
});

test("feedback for an earlier edit does not move the control back", async () => {
  setControl(0, "gain", 1);
  setControl(0, "gain", 2);
  await acceptGain(1);
  assert.equal(gain(), 2);
});

test("an edit holds back no other control's feedback", async () => {
  setControl(0, "gain", 1);
  await feedback.deliver("param_set 0 tone 5");
  assert.deepEqual(useHost.getState().values, { "0 gain": 1, "0 tone": 5 });
});

test("after an edit, the control shows the value that the host has clamped", async () => {
  setControl(0, "gain", 100);
  await acceptGain(100, 24);
  assert.equal(gain(), 24);
});

test("a refused edit shows its cause, and the next edit is sent", async () => {
  setControl(0, "gain", 1);
  await quick.refuse('param_set 0 "gain" 1', "no such control");
  await feedback.answer("last_error");
  assert.deepEqual(notices(), ["no such control"]);
  await editGain(2);
  assert.equal(gain(), 2);
});

test("an edit ends quietly when the session closes", async () => {
  const edit = setControl(0, "gain", 1);
  await settle();
  quick.onclose();
  await edit;
  assert.equal(useHost.getState().session, "down");
  assert.deepEqual(notices(), []);
});

test("a query sets the input controls and the MIDI channel, also after an earlier edit", async () => {
  await editGain(1);
  choose(0);
  await answerInfo(3);
  assert.deepEqual(useHost.getState().values, { "0 gain": 3, "0 tone": 7, "0 :channel": -1 });
});

test("an answer that changes no value keeps the same object, so that nothing is rendered", async () => {
  choose(0);
  await answerInfo(3);
  const { values } = useHost.getState();
  choose(0);
  await answerInfo(3);
  assert.equal(useHost.getState().values, values);
});

test("a late answer does not undo a newer edit, but sets the other controls", async () => {
  choose(0);
  await editGain(5);
  await answerInfo(3);
  assert.deepEqual(useHost.getState().values, { "0 gain": 5, "0 tone": 7, "0 :channel": -1 });
});

test("a late answer does not undo newer feedback", async () => {
  choose(0);
  await feedback.deliver("param_set 0 gain 5");
  await answerInfo(3);
  assert.equal(gain(), 5);
});

test("an answer does not undo an edit that is still in flight", async () => {
  setControl(0, "gain", 5);
  choose(0);
  await answerInfo(3);
  assert.equal(gain(), 5);
});

test("a late answer does not undo edits that end at the value from before the query", async () => {
  await editGain(0);
  choose(0);
  await editGain(1);
  await editGain(0);
  await answerInfo(1);
  assert.equal(gain(), 0);
});

test("a late answer does not undo an edit that was in flight when the query was sent", async () => {
  setControl(0, "gain", 5);
  choose(0);
  await acceptGain(5);
  await answerInfo(3);
  assert.equal(gain(), 5);
});

test("a late status sets the bypass of all pedals but the one that was just switched", async () => {
  await feedback.deliver("transport 1 4 120");
  await feedback.deliver("param_set 0 :bypass 0");
  await slow.answer("status", {
    instances: [0, 1].map((instance) => ({ instance, bypassed: true })),
    rig: { volume: -3, mute: true, tuner: false },
  });
  assert.deepEqual(useHost.getState().values, {
    "0 :bypass": 0,
    "1 :bypass": 1,
    "9995 :volume": -3,
    "9995 :mute": 1,
    "9995 :tuner": 0,
  });
});

test("an answer about a pedal that is no longer chosen is dropped, and one more query follows", async () => {
  for (const instance of [0, 1, 2]) {
    choose(instance);
  }
  await answerInfo(3);
  assert.equal(useHost.getState().details, null);
  assert.deepEqual(useHost.getState().values, {});
  assert.deepEqual(slow.unanswered, ["instance_info 2"]);
});

test("a chosen pedal that has been removed is deselected without a notice", async () => {
  choose(0);
  await slow.refuse("instance_info 0", "no such instance");
  assert.equal(useHost.getState().chosen, null);
  assert.deepEqual(notices(), []);
});

test("a property's text keeps its blanks and quotes, and is forgotten with its board", async () => {
  await feedback.deliver('patch_set 3 urn:a#name s two  "words" ');
  assert.deepEqual(useHost.getState().properties, { "3 urn:a#name": 'two  "words" ' });
  await feedback.deliver("board_loaded /boards/other");
  assert.deepEqual(useHost.getState().properties, {});
});

test("frequent feedback causes no query, and lost feedback does", async () => {
  await feedback.deliver("output_set 0 level 1");
  assert.deepEqual(slow.unanswered, []);
  await feedback.deliver("dropped 12");
  assert.deepEqual(slow.unanswered, ["status"]);
});

test("update replaces a field only if its content differs", () => {
  const snapshots = [{ name: "verse" }];
  update("snapshots", snapshots);
  update("snapshots", [{ name: "verse" }]);
  assert.equal(useHost.getState().snapshots, snapshots);
});

test("the latest 50 notices are kept, and a repeated one is shown again at the top", () => {
  for (let number = 0; number <= 50; number++) {
    notify(String(number));
  }
  dismiss(useHost.getState().notices[1].id);
  assert.equal(useHost.getState().notices[1].dismissed, true);
  notify("49");
  assert.deepEqual([...notices().slice(0, 3), notices().at(-1)], ["49", "50", "48", "1"]);
  assert.ok(useHost.getState().notices.every(({ dismissed }) => !dismissed));
});
