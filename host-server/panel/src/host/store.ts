// The page's state: what it knows of the host, and the user's selections and unfinished actions.
import { create } from "zustand";
import type { Connection, InstanceInfo, Meters, Port, Snapshot, Song, Status, StoredFile } from "./types";

export interface Notice {
  id: number;
  time: Date;
  text: string;
  dismissed: boolean;
}

interface State {
  session: "connecting" | "up" | "down" | "locked";
  status: Status | null;
  ports: Port[];
  connections: Connection[];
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

  /** Set while the catalogue is open. `into` is the connection into which the plugin will be inserted. */
  adding: { into?: Connection } | null;
}

export const useHost = create<State>(() => ({
  session: "connecting",
  status: null,
  ports: [],
  connections: [],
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
