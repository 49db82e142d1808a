// Between a control's value, its travel from 0 to 1, and its words.
import type { Range } from "../host/types";

export function has(range: Range, hint: string): boolean {
  return range.hints?.includes(hint) ?? false;
}

export function isBounded({ minimum, maximum }: Range): boolean {
  return typeof minimum === "number" && typeof maximum === "number" && maximum > minimum;
}

/** A logarithmic control that starts at 0 spans 80 dB, and then drops to it. */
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

/** A whole number moves by one at least. */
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
    return value > 0 ? `${(20 * Math.log10(value)).toFixed(1)} dB` : "-∞ dB"; // a factor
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
