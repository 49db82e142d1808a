// The answers to the host's queries, as far as the panel reads them.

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

interface Mapping {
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
  midi_mappings: Mapping[];
}

export interface Port {
  name: string;
  type: Signal;
  direction: Direction;
  physical: boolean;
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

export interface Snapshot {
  name: string;
}

export interface Song extends StoredFile {
  program: number;
  snapshot: string;
  current: boolean;
  problems: Problem[];
}
