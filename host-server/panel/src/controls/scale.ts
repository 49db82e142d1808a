// Converts between a control's value and its position from 0 to 1, and formats values as text.
import type { PluginPort, Range } from "../host/types";

export function has(range: Range, hint: string): boolean {
  return range.hints?.includes(hint) ?? false;
}

/**
 * Marks a control as a gain factor if it looks like one, since Calf and others declare no unit for theirs. Its knob then turns
 * in decibels too, unless it ends at 0.
 */
export function asGain(port: PluginPort): PluginPort {
  const { minimum, maximum, unit, name, hints = [] } = port;
  const spansUnity = typeof minimum === "number" && minimum >= 0 && minimum < 1 && (maximum ?? 0) > 1;
  if (
    unit ||
    !spansUnity ||
    port.default !== 1 ||
    hints.some((hint) => hint !== "logarithmic") ||
    !/gain|level/i.test(name)
  ) {
    return port;
  }
  return { ...port, unit: "G", hints: minimum > 0 ? ["logarithmic"] : hints };
}

export function isBounded({ minimum, maximum }: Range): boolean {
  return typeof minimum === "number" && typeof maximum === "number" && maximum > minimum;
}

/**
 * The bottom of a logarithmic scale whose minimum is 0, as a share of its maximum (-80 dB). A logarithmic scale cannot
 * reach 0, so only position 0 gives the minimum itself.
 */
const MIN_LOG_RATIO = 1e-4;

function boundsOf(range: Range): { low: number; high: number; logarithmic: boolean } {
  const [low, high] = [range.minimum ?? 0, range.maximum ?? 1];
  const logarithmic = has(range, "logarithmic") && low >= 0;
  return { low: logarithmic && low === 0 ? high * MIN_LOG_RATIO : low, high, logarithmic };
}

const clamp = (position: number): number => Math.min(1, Math.max(0, position));

export function normalize(range: Range, value: number): number {
  const { low, high, logarithmic } = boundsOf(range);
  return (
    clamp(logarithmic ? Math.log(Math.max(value, low) / low) / Math.log(high / low) : (value - low) / (high - low)) || 0
  );
}

export function denormalize(range: Range, position: number): number {
  const { low, high, logarithmic } = boundsOf(range);
  if (position <= 0 || position >= 1) {
    return position <= 0 ? (range.minimum ?? 0) : high;
  }
  const value = logarithmic ? low * (high / low) ** position : low + position * (high - low);
  return has(range, "integer") ? Math.round(value) : Number(value.toPrecision(5));
}

/**
 * Returns the value after moving its position by `delta`. An integer moves by at least one, so that rounding cannot
 * undo a small step.
 */
export function stepped(range: Range, value: number, delta: number): number {
  const next = denormalize(range, normalize(range, value) + delta);
  const stuck = has(range, "integer") && next === value;
  return stuck ? denormalize(range, normalize(range, value + Math.sign(delta))) : next;
}

export function formatValue(range: Range, value: number): string {
  const named = range.scale_points?.find((point) => point.value === value);
  const size = Math.abs(value);
  if (named) {
    return named.label;
  }
  if (range.unit === "G") {
    // The unit G is a linear gain factor, which is shown in decibels.
    return value > 0 ? `${(20 * Math.log10(value)).toFixed(1).replace("-0.0", "0.0")} dB` : "-∞ dB";
  }
  if (range.unit === "Hz" && size >= 1000) {
    return `${Number((value / 1000).toPrecision(3))} kHz`;
  }
  const number =
    has(range, "integer") || size >= 100
      ? Math.round(value)
      : Number(value.toFixed(size >= 10 ? 1 : size >= 0.1 ? 2 : 4));
  return `${number} ${range.unit ?? ""}`.trim();
}
