// The answers to the host's queries, as far as the panel reads them.

/** The instance number of the rig's own controls. */
export const RIG = 9995;

export type Signal = "audio" | "midi" | "cv";
type Direction = "input" | "output";

export interface Plugin {
  uri: string;
  name: string;
  category: string;
}

/** Describes the values that a control or property takes. A bound is null where the plugin has none. */
export interface Range {
  minimum?: number | null;
  maximum?: number | null;
  default?: number;
  unit?: string;
  hints?: string[];
  scale_points?: { value: number; label: string }[];
}

export interface PluginPort extends Range {
  symbol: string;
  name: string;
  type: Signal | "control" | "unused";
  direction: Direction;
  group: string;
  designation?: string | null;
  value?: number;
}

export interface Property extends Range {
  uri: string;
  label: string;
  type: string | null;
  writable: boolean;
  /** What the plugin said against the last value that it was given. Only an instance has it. */
  complaint?: string | null;
  /** The value that the plugin has confirmed, and the one that it was last given. */
  value?: unknown;
  requested?: unknown;
  /** The kinds of file that it takes. If there are none, it may take any. */
  extensions?: string[];
}

export interface PluginInfo extends Plugin {
  author: string;
  ports: PluginPort[];
  properties: Property[];
  presets: { uri: string; label: string }[];
  has_window: boolean;
  configurable: boolean;
}

export interface Instance extends Plugin {
  instance: number;
  display_name: string;
  active: boolean;
  bypassed: boolean;
  isolation: "all" | "chosen" | "quarantined" | "window" | "none";
  process: { id: number; late_blocks: number } | null;
  health: { faults: number; cause: string; stopped: boolean };
  run_time: { median_us: number; p99_us: number };
}

export interface Mapping {
  instance: number;
  name: string;
  switch: boolean;
  minimum: number;
  maximum: number;
  mode: string;
  smooth: number;
  pickup: boolean;
  reverse: boolean;
  symbol: string;
  channel: number;
  controller?: number;
  note?: number;
}

export interface InstanceInfo extends Instance, PluginInfo {
  program: string;
  configuration: Record<string, string>;
  midi_channel: number | null;
  window_open: boolean;
  kept_presets: string[];
  mix: number;
  level: number;
}

export interface Port {
  name: string;
  type: Signal;
  direction: Direction;
  physical: boolean;
  /** Set for a plugin's event port that carries no MIDI. */
  internal?: boolean;
}

export interface Connection {
  source: string;
  destination: string;
}

/** Something that a board lacks. */
export interface Problem {
  kind: string;
  instance: number | null;
  subject: string;
  message: string;
}

export interface Status {
  engine: string;
  jack_running: boolean;
  board: string;
  snapshot: string;
  unsaved: boolean;
  can_undo: boolean;
  can_redo: boolean;
  own_server: boolean;
  max_file_bytes: number;
  rig: {
    volume: number;
    mute: boolean;
    tuner: boolean;
    tuner_input: string;
    tuner_reference: number;
    set_list: string;
  };
  absent_ports: string[];
  problems: Problem[];
  card: string;
  card_problem: string;
  round_trip_ms: number;
  sample_rate: number;
  period: number;
  cpu_load: number;
  xruns: number;
  transport: { rolling: boolean; beats_per_bar: number; bpm: number; sync: string };
  instances: Instance[];
  boards_folder: string;
  media_folder: string;
}

export interface Meters {
  levels: { port: string; side: "capture" | "playback"; peak: number | null }[];
  host_midi_events: number;
  midi_events: Record<string, number>;
  outputs: Record<string, number | null>;
}

export interface StoredFile {
  name: string;
  path: string;
}

export interface Medium extends StoredFile {
  bytes: number;
}

export interface ChainLayout {
  inputs: string[];
  steps: { instance: number; blend: number | null }[][];
  outputs: string[];
}

export interface Card {
  name: string;
  description: string;
  obstacle: string;
}

export interface Snapshot {
  name: string;
}

export interface Song extends StoredFile {
  program: number;
  glide: number;
  midi: string;
  snapshot: string;
  current: boolean;
  problems: Problem[];
}
