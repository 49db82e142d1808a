// The page's state: what it knows of the host, and the user's selections and unfinished actions.
import { create } from "zustand";
import type {
  ChainLayout,
  Connection,
  InstanceInfo,
  Mapping,
  Medium,
  Meters,
  Port,
  Range,
  Snapshot,
  Song,
  Status,
  StoredFile,
} from "./types";

export interface Notice {
  id: number;
  time: Date;
  text: string;
  dismissed: boolean;
}

/** Where the catalogue puts a plugin. For `insert`, `pedal` is the one that it goes in front of, or -1 for the end. */
export type Adding =
  { how: "insert" | "replace" | "parallel"; pedal: number } | { how: "loose" } | { how: "cable"; into: Connection };

export interface MappedControl {
  instance: number;
  symbol: string;
  label: string;
  range: Range;
}

/** A question for the user. With `initial` it asks for a text, and its first choice labels the button. */
interface Question {
  text: string;
  choices: string[];
  initial?: string;
  answer: (choice: string | null) => void;
}

interface State {
  session: "connecting" | "up" | "down" | "locked";
  status: Status | null;
  ports: Port[];
  connections: Connection[];
  chain: ChainLayout;
  mappings: Mapping[];
  media: Medium[];
  setLists: StoredFile[];
  pitch: { note: string; cents: number; hertz: number } | null;
  boards: StoredFile[];
  snapshots: Snapshot[];
  songs: Song[];
  meters: Meters | null;
  notices: Notice[];

  /** The instance whose controls are open. */
  chosen: number | null;
  details: InstanceInfo | null;

  /** The values of controls as numbers and of properties as text, both keyed by {@link keyOf}. */
  values: Record<string, number>;
  properties: Record<string, string>;

  /** The {@link keyOf} key of the control that is waiting for MIDI learn. */
  learning: string | null;

  /** The first port of a connection that is being made by keyboard or by tapping. */
  picked: Port | null;

  /** Set while the catalogue is open. */
  adding: Adding | null;

  /** The control whose mapping is open, and why it has not taken the last message while learning. */
  mapped: MappedControl | null;
  skipped: string;

  question: Question | null;

  /** The upload or download under way. `share` is from 0 to 1, if it is known. */
  transfer: { name: string; share?: number } | null;
}

export const useHost = create<State>(() => ({
  session: "connecting",
  status: null,
  ports: [],
  connections: [],
  chain: { inputs: [], steps: [], outputs: [] },
  mappings: [],
  media: [],
  setLists: [],
  pitch: null,
  boards: [],
  snapshots: [],
  songs: [],
  meters: null,
  notices: [],
  chosen: null,
  details: null,
  values: {},
  properties: {},
  learning: null,
  picked: null,
  adding: null,
  mapped: null,
  skipped: "",
  question: null,
  transfer: null,
}));

const MAX_NOTICES = 50;
let lastNotice = 0;

export function keyOf(instance: number | string, symbol: string): string {
  return `${instance} ${symbol}`;
}

export function notify(text: string): void {
  const notice = { id: ++lastNotice, time: new Date(), text, dismissed: false };
  useHost.setState(({ notices }) => ({
    notices: [notice, ...notices.filter((other) => other.text !== text)].slice(0, MAX_NOTICES),
  }));
}

export function dismiss(id: number): void {
  useHost.setState(({ notices }) => ({
    notices: notices.map((notice) => (notice.id === id ? { ...notice, dismissed: true } : notice)),
  }));
}

/** Sets one field of the store unless its content is unchanged, so that nothing is rendered again needlessly. */
export function update<Key extends keyof State>(key: Key, value: State[Key]): void {
  if (JSON.stringify(useHost.getState()[key]) !== JSON.stringify(value)) {
    useHost.setState({ [key]: value });
  }
}
