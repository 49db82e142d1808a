// Derives the display names and colours of pedals and ports.
import type { CSSProperties } from "react";
import type { Instance, Plugin, Problem } from "../host/types";

const CATEGORY_HUES: [RegExp, number][] = [
  [/Distortion|Waveshaper|Simulator/, 12],
  [/Amplifier|Utility|Mixer|Converter/, 38],
  [/Dynamics|Compressor|Limiter|Gate|Expander|Envelope/, 85],
  [/Delay/, 160],
  [/Reverb|Spatial/, 205],
  [/Modulator|Chorus|Flanger|Phaser|Pitch|Spectral/, 275],
  [/Instrument|Generator|Oscillator|MIDI/, 325],
  [/Filter|EQ|pass|Comb|Notch/, 55],
];

const EXTERNAL_LABELS: [RegExp, string][] = [
  [/^system:capture_/, "Input "],
  [/^system:playback_/, "Card out "],
  [/^system:midi_capture_/, "MIDI in "],
  [/^system:midi_playback_/, "MIDI out "],
  [/^mod-monitor:in_/, "Output "],
  [/^mod-host:midi_in$/, "MIDI control"],
  [/^mod-host:midi_thru$/, "All MIDI"],
  [/^mod-host:midi_out$/, "MIDI feedback"],
];

export function titleOf(instance: Instance): string {
  return instance.display_name || instance.name;
}

/** Says in a word or two what is wrong with a pedal, or returns an empty string. */
export function troubleOf(instance: Instance, problems: Problem[]): string {
  const kind = problems.find((each) => each.instance === instance.instance)?.kind;
  if (instance.health.stopped) {
    return kind === "plugin" ? "Missing" : "Stopped";
  }
  if (!instance.active) {
    return "Inactive";
  }
  return kind === undefined ? "" : kind === "file" ? "No file" : kind === "control" ? "Lacks a control" : "Incomplete";
}

/**
 * Returns a style that sets a plugin's hue. Related categories share a hue; any other plugin gets one from its name.
 */
export function hueStyleOf(plugin: Plugin): CSSProperties {
  const byName = [...plugin.name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 360, 0);
  return { "--hue": CATEGORY_HUES.find(([kind]) => kind.test(plugin.category))?.[1] ?? byName } as CSSProperties;
}

/** Returns the number of the instance that owns a port, or null for a port of another program or the sound card. */
export function instanceOf(port: string): number | null {
  const match = /^effect_(\d+):/.exec(port);
  return match ? Number(match[1]) : null;
}

export function labelOf(port: string): string {
  if (instanceOf(port) !== null) {
    return port.replace(/^[^:]*:(lv2_(audio_)?)?/, "").replaceAll("_", " ");
  }
  const known = EXTERNAL_LABELS.find(([name]) => name.test(port));
  return known ? port.replace(known[0], known[1]) : port;
}

export function formatOf(plugin: Plugin): string {
  return /^(clap|ladspa|dssi):/.exec(plugin.uri)?.[1]?.toUpperCase() ?? "LV2";
}
