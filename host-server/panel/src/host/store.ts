// What the page knows of the host, and what its user is in the middle of.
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

  /** By {@link keyOf}: controls as numbers, properties as text. */
  values: Record<string, number>;
  properties: Record<string, string>;

  /** The control that waits for a MIDI controller, by {@link keyOf}. */
  learning: string | null;

  /** The first end of a cable that is being made by keyboard or by tapping. */
  picked: Port | null;

  /** Whether the catalogue is open, and for which cable. */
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

/** Keeps the old value if the new one is the same, so that nothing is drawn again. */
export function update<Key extends keyof State>(key: Key, value: State[Key]): void {
  if (JSON.stringify(useHost.getState()[key]) !== JSON.stringify(value)) {
    useHost.setState({ [key]: value });
  }
}
