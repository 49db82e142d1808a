import assert from "node:assert/strict";
import { test } from "node:test";
import { formatOf, hueStyleOf, instanceOf, labelOf, titleOf } from "../src/board/names";

const hue = (category: string, name = "ab"): number => hueStyleOf({ uri: "urn:a", name, category })["--hue"];

test("only a port of an effect_N client has an instance", () => {
  assert.deepEqual(["effect_0:in", "effect_9990:a:b"].map(instanceOf), [0, 9990]);
  for (const port of ["system:capture_1", "my_effect_1:in", "effect_:in", "effect_1x:in", ""]) {
    assert.equal(instanceOf(port), null);
  }
});

test("a pedal's port is labelled without its client, LV2 prefix and underscores", () => {
  const ports = ["effect_1:side_chain_l", "effect_1:lv2_audio_in_1", "effect_1:lv2_events_in"];
  assert.deepEqual(ports.map(labelOf), ["side chain l", "in 1", "events in"]);
});

test("the sound card's and the host's ports have plain labels", () => {
  const labels = {
    "system:capture_1": "Input 1",
    "system:playback_12": "Card out 12",
    "system:midi_capture_2": "MIDI in 2",
    "system:midi_playback_2": "MIDI out 2",
    "mod-monitor:in_1": "Output 1",
    "mod-host:midi_in": "MIDI control",
    "mod-host:midi_thru": "All MIDI",
    "mod-host:midi_out": "MIDI feedback",
  };
  assert.deepEqual(Object.keys(labels).map(labelOf), Object.values(labels));
});

test("any other port is labelled with its full name", () => {
  const ports = ["looper:out_1", "subsystem:capture_1", "mod-host:midi_in_2"];
  assert.deepEqual(ports.map(labelOf), ports);
});

test("a pedal's title is its display name, or else its plugin's name", () => {
  assert.equal(titleOf({ name: "Amp", display_name: "Lead" }), "Lead");
  assert.equal(titleOf({ name: "Amp", display_name: "" }), "Amp");
});

test("the format follows from the URI's scheme", () => {
  const uris = ["ladspa:amp.so:amp", "dssi:hexter.so:hexter", "urn:ladspa:1048", "dssi-like:a"];
  assert.deepEqual(
    uris.map((uri) => formatOf({ uri })),
    ["LADSPA", "DSSI", "LV2", "LV2"],
  );
});

test("related categories share a hue", () => {
  assert.deepEqual(
    [hue("Chorus"), hue("Flanger"), hue("Lowpass"), hue("ParaEQ"), hue("Delay")],
    [275, 275, 55, 55, 160],
  );
});

test("a plugin of no known category gets its hue from its name", () => {
  assert.deepEqual([hue(""), hue("Analyser"), hue("", "ba"), hue("", "")], [225, 225, 255, 0]);
});
