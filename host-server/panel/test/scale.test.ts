import assert from "node:assert/strict";
import { test } from "node:test";
import { denormalize, formatValue, isBounded, normalize, stepped } from "../src/controls/scale";
import type { Range } from "../src/host/types";

const range = (minimum: number | null, maximum: number | null, ...hints: string[]): Range => ({
  minimum,
  maximum,
  hints,
});

/** Asserts that each value and its position convert into each other. */
function assertScale(scale: Range, values: number[], positions: number[]): void {
  assert.deepEqual(
    values.map((value) => Number(normalize(scale, value).toFixed(9))),
    positions,
  );
  assert.deepEqual(
    positions.map((position) => denormalize(scale, position)),
    values,
  );
}

function assertTexts(scale: Range, texts: Record<string, string>): void {
  for (const [value, text] of Object.entries(texts)) {
    assert.equal(formatValue(scale, Number(value)), text);
  }
}

test("a linear scale is proportional", () => {
  assertScale(range(-20, 60), [-20, 0, 20, 60], [0, 0.25, 0.5, 1]);
});

test("a logarithmic scale gives each decade the same share", () => {
  assertScale(range(2, 20_000, "logarithmic"), [2, 20, 200, 2000, 20_000], [0, 0.25, 0.5, 0.75, 1]);
});

test("a logarithmic scale from zero spans 80 dB and ends at exactly zero", () => {
  const scale = range(0, 10, "logarithmic");
  assertScale(scale, [0, 0.01, 0.1, 1, 10], [0, 0.25, 0.5, 0.75, 1]);
  assert.equal(denormalize(scale, 1e-9), 0.001);
  assert.equal(normalize(scale, 0.0005), 0);
  assert.equal(normalize(scale, -1), 0);
});

test("a logarithmic scale with a negative minimum is linear", () => {
  assertScale(range(-10, 10, "logarithmic"), [-10, 0, 5], [0, 0.5, 0.75]);
  assertScale(range(-60, 0, "logarithmic"), [-60, -30, 0], [0, 0.5, 1]);
});

test("missing bounds count as 0 and 1", () => {
  assertScale({}, [0, 0.25, 1], [0, 0.25, 1]);
  assertScale(range(null, 8), [0, 2, 8], [0, 0.25, 1]);
  assertScale(range(-1, null), [-1, 0, 1], [0, 0.5, 1]);
});

test("only a range with two bounds in rising order is bounded", () => {
  assert.equal(isBounded(range(-1, 0)), true);
  for (const scale of [{}, range(null, 1), range(-1, null), range(1, 1), range(2, 1)]) {
    assert.equal(isBounded(scale), false);
  }
});

test("values and positions beyond the ends are clamped", () => {
  const scale = range(0.123456789, 9.87654321);
  assert.equal(normalize(scale, -Infinity), 0);
  assert.equal(normalize(scale, 10), 1);
  assert.equal(denormalize(scale, -0.1), 0.123456789);
  assert.equal(denormalize(scale, 1.1), 9.87654321);
});

test("an empty range and NaN give position 0", () => {
  assert.equal(normalize(range(5, 5), 5), 0);
  assert.equal(normalize(range(0, 0, "logarithmic"), 0), 0);
  assert.equal(normalize(range(0, 1), Number.NaN), 0);
});

test("values are rounded to five digits, and integers to whole numbers", () => {
  assert.equal(denormalize(range(0, 1), 1 / 3), 0.33333);
  assert.equal(denormalize(range(0, 10, "integer"), 0.26), 3);
  assert.equal(denormalize(range(0, 10, "integer"), 0.24), 2);
});

test("a step moves the position, and stops at the ends", () => {
  assert.equal(stepped(range(0, 200), 100, 0.01), 102);
  assert.equal(stepped(range(1, 10_000, "logarithmic"), 100, -0.25), 10);
  assert.equal(stepped(range(0, 200), 199, 0.1), 200);
  assert.equal(stepped(range(0, 200), 0, -0.1), 0);
});

test("a step moves an integer by at least one, within its bounds", () => {
  const scale = range(0, 4, "integer");
  assert.equal(stepped(scale, 2, 0.01), 3);
  assert.equal(stepped(scale, 2, -0.001), 1);
  assert.equal(stepped(scale, 4, 0.01), 4);
  assert.equal(stepped(scale, 0, -0.01), 0);
  assert.equal(stepped(range(0, 1000, "integer"), 500, 0.1), 600);
});

test("steps leave and reach zero on a logarithmic scale", () => {
  assert.equal(stepped(range(0, 1, "logarithmic"), 0, 0.25), 0.001);
  assert.equal(stepped(range(0, 1, "logarithmic"), 0.001, -0.3), 0);
  assert.equal(stepped(range(0, 100, "logarithmic", "integer"), 0, 0.01), 1);
  assert.equal(stepped(range(0, 100, "logarithmic", "integer"), 1, -0.01), 0);
});

test("larger numbers are shown with fewer decimals", () => {
  assertTexts({}, { 0.012345: "0.0123", 0.126: "0.13", 1.5: "1.5", 12.34: "12.3", 123.6: "124", "-12.34": "-12.3" });
  assertTexts({ unit: "ms" }, { 0: "0 ms", "-0.00001": "0 ms" });
  assertTexts({ hints: ["integer"] }, { 2.6: "3" });
});

test("frequencies from 1000 Hz are shown in kHz", () => {
  assertTexts({ unit: "Hz" }, { 999: "999 Hz", 1000: "1 kHz", 12345: "12.3 kHz" });
  assertTexts({ unit: "ms" }, { 1000: "1000 ms" });
});

test("a gain factor is shown in decibels", () => {
  assertTexts({ unit: "G" }, { 10: "20.0 dB", 1: "0.0 dB", 0.5: "-6.0 dB", 0: "-∞ dB" });
});

test("a gain just below unity is shown without a minus sign", () => {
  assertTexts({ unit: "G" }, { 0.999: "0.0 dB", 0.99: "-0.1 dB" });
});

test("a scale point's label replaces its exact value only", () => {
  assertTexts({ unit: "Hz", scale_points: [{ value: 0, label: "Off" }] }, { 0: "Off", 0.5: "0.5 Hz" });
});
