import assert from "node:assert/strict";
import { test } from "node:test";
import { matching } from "../src/board/search";
import { nextAfterDrop } from "../src/chain/order";
import { asGain } from "../src/controls/scale";

test("a dropped pedal takes the place of the step under it", () => {
  const steps = [[4], [1, 2], [0], [3]];
  const drops = [
    [3, 1],
    [4, 1],
    [4, 3],
    [2, 0],
    [2, 1],
    [4, -1],
    [3, 4],
  ];
  assert.deepEqual(
    drops.map(([pedal, onto]) => nextAfterDrop(steps, pedal, onto)),
    [1, 0, -1, 4, null, null, null],
  );
});

test("a convolver is found as a cabinet, and favourites come first", () => {
  const plugins = ["LV2 Convolution Mono", "GxCabinet", "Delay"].map((name) => ({
    name,
    category: "",
    uri: `urn:${name.length}`,
  }));
  const found = (search: string, preferred: string[] = []): string[] =>
    matching(plugins, search, preferred).map(({ name }) => name);
  assert.deepEqual(found("cab"), ["GxCabinet", "LV2 Convolution Mono"]);
  assert.deepEqual(found("Impulse mono"), ["LV2 Convolution Mono"]);
  assert.deepEqual(found("cab", ["urn:20"]), ["LV2 Convolution Mono", "GxCabinet"]);
});

test("only a gain that rests at 1 and has no unit is taken as a factor", () => {
  const calf = { name: "Input Gain", minimum: 0.015625, maximum: 64, default: 1, unit: "" };
  assert.deepEqual(asGain(calf), { ...calf, unit: "G", hints: ["logarithmic"] });
  for (const other of [{ unit: "dB" }, { name: "Ratio" }, { minimum: -4 }, { default: 0.5 }, { hints: ["integer"] }]) {
    assert.notEqual(asGain({ ...calf, ...other }).unit, "G");
  }
});
