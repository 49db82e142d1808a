// Keeps the store in step with the host. Feedback with a value is applied directly; other feedback triggers queries.

import { attempt, type SessionHandler, type Sockets } from "./session";
import { Refusal } from "./socket";
import { keyOf, notify, update, useHost } from "./store";
import {
  type ChainLayout,
  type Connection,
  type InstanceInfo,
  type Mapping,
  type Medium,
  type Meters,
  type Port,
  RIG,
  type Snapshot,
  type Song,
  type Status,
  type StoredFile,
} from "./types";
import { applyFeedback, applyQueryResult, currentRevision } from "./values";

const METER_MILLIS = 80;
const STATUS_MILLIS = 1000;

/** After a value has changed, the status is read this soon, for the marks of unsaved work and undo. */
const EDIT_MILLIS = 300;
let statusDue = 0;

const FAULT_OUTCOMES: Record<string, string> = {
  muted: "The dry signal passed in its place.",
  restarted: "It has been started afresh.",
  bypassed: "It stays bypassed.",
};

/** The kinds of feedback that trigger no query, because they come often and change nothing that the page shows. */
const IGNORED = ["output_set", "audio_monitor", "cpu_load", "log", "xrun", "midi_control_change", "param_state"];

const sleep = (millis: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, millis));

/** Wraps a job so that its runs never overlap. Any number of calls during a run cause exactly one more run. */
function coalesced(job: (sockets: Sockets) => Promise<void>): () => Promise<void> {
  let running = false;
  let due = false;
  return async () => {
    due = true;
    if (!running) {
      running = true;
      while (due) {
        due = false;
        await attempt(job);
      }
      running = false;
    }
  };
}

/** Returns a query's answer, or null if the host refuses it, because an instance can be removed at any moment. */
async function nullIfRefused<Answer>(query: Promise<Answer>): Promise<Answer | null> {
  try {
    return await query;
  } catch (failure) {
    if (failure instanceof Refusal) {
      return null;
    }
    throw failure;
  }
}

const readStatus = coalesced(async ({ slow }) => {
  const askedAt = currentRevision();
  const status = await slow.ask<Status>("status");
  useHost.setState({ status });
  applyQueryResult(askedAt, [
    ...status.instances.map((each): [string, number] => [keyOf(each.instance, ":bypass"), Number(each.bypassed)]),
    ...(["volume", "mute", "tuner"] as const).map((name): [string, number] => [
      keyOf(RIG, `:${name}`),
      Number(status.rig[name]),
    ]),
  ]);
  update("chain", await slow.ask<ChainLayout>("chain_list"));
  update("songs", await slow.ask<Song[]>("setlist_list"));
  update("ports", await slow.ask<Port[]>("port_list"));
});

const readDetails = coalesced(async ({ slow }) => {
  const { chosen } = useHost.getState();
  const askedAt = currentRevision();
  const details = chosen === null ? null : await nullIfRefused(slow.ask<InstanceInfo>("instance_info", chosen));
  if (chosen !== useHost.getState().chosen) {
    return;
  }
  useHost.setState({ details, chosen: details?.instance ?? null });
  if (details) {
    const inputs = details.ports.filter((port) => port.type === "control" && port.direction === "input");
    applyQueryResult(askedAt, [
      ...inputs.map((port): [string, number] => [keyOf(details.instance, port.symbol), port.value ?? 0]),
      [keyOf(details.instance, ":channel"), details.midi_channel ?? -1],
      [keyOf(details.instance, ":mix"), details.mix],
      [keyOf(details.instance, ":level"), details.level],
    ]);
  }
});

const readProperties = coalesced(async ({ slow }) => {
  await readDetails();
  const { details } = useHost.getState();
  for (const property of details?.properties ?? []) {
    await nullIfRefused(slow.send("patch_get", details?.instance ?? 0, property.uri));
  }
});

/** Reads all that the page shows again. */
export const refresh = coalesced(async ({ slow }) => {
  await readStatus();
  update("connections", await slow.ask<Connection[]>("connection_list"));
  update("snapshots", await slow.ask<Snapshot[]>("snapshot_list"));
  update("boards", await slow.ask<StoredFile[]>("board_list"));
  update("mappings", await slow.ask<Mapping[]>("mapping_list"));
  update("setLists", await slow.ask<StoredFile[]>("setlist_files"));
  update("media", await slow.ask<Medium[]>("media_list"));
  await readProperties();
});

export function choose(instance: number | null): void {
  useHost.setState({ chosen: instance });
  readProperties();
}

function onFeedback(message: string): void {
  const [kind = "", first = "", second = "", ...rest] = message.split(" ");
  if (kind === "param_set") {
    applyFeedback(keyOf(first, second), Number(rest[0]));
    statusDue = Math.min(statusDue, Date.now() + EDIT_MILLIS);
  } else if (kind === "tuner") {
    useHost.setState({ pitch: first === "no" ? null : { note: first, cents: Number(second), hertz: Number(rest[0]) } });
  } else if (kind === "midi_skipped") {
    useHost.setState({ skipped: [first, second, ...rest].join(" ") });
  } else if (kind === "patch_set") {
    const text = rest.slice(1).join(" ");
    useHost.setState(({ properties }) => ({ properties: { ...properties, [keyOf(first, second)]: text } }));
    statusDue = Math.min(statusDue, Date.now() + EDIT_MILLIS);
  } else if (kind === "transport") {
    readStatus();
  } else if (!IGNORED.includes(kind)) {
    if (kind === "fault") {
      notify(`${rest.join(" ")}. ${FAULT_OUTCOMES[second] ?? ""}`);
    } else if (kind === "remove" || kind === "board_loaded") {
      useHost.setState({ properties: {}, picked: null, learning: null });
    } else if (kind.startsWith("midi_")) {
      useHost.setState({ learning: kind.startsWith("midi_learn") ? keyOf(first, second) : null });
    }
    refresh();
  }
}

async function poll({ quick }: Sockets, resetTimeout: () => void): Promise<void> {
  useHost.setState({ session: "up", learning: null, properties: {} });
  refresh();
  for (; ; await sleep(document.hidden ? STATUS_MILLIS : METER_MILLIS)) {
    const { chosen } = useHost.getState();
    update("meters", await nullIfRefused(quick.ask<Meters>("meters", ...(chosen === null ? [] : [chosen]))));
    resetTimeout();
    if (Date.now() >= statusDue) {
      statusDue = Date.now() + STATUS_MILLIS;
      readStatus();
      if (useHost.getState().details?.properties.some(({ type }) => type === "path")) {
        readDetails(); // A plugin may confirm a file through its state alone, of which there is no feedback.
      }
    }
  }
}

export const syncHandler: SessionHandler = { onFeedback, poll };
