// Keeps the store in step with the host. Feedback with a value is applied directly; other feedback triggers queries.

import { attempt, type SessionHandler, type Sockets } from "./session";
import { Refusal } from "./socket";
import { keyOf, notify, update, useHost } from "./store";
import type { Connection, InstanceInfo, Meters, Port, Snapshot, Song, Status, StoredFile } from "./types";
import { applyFeedback, applyQueryResult, currentRevision } from "./values";

const METER_MILLIS = 80;
const STATUS_MILLIS = 1000;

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
  applyQueryResult(
    askedAt,
    status.instances.map((each) => [keyOf(each.instance, ":bypass"), Number(each.bypassed)]),
  );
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
    ]);
    for (const property of details.properties) {
      await nullIfRefused(slow.send("patch_get", details.instance, property.uri));
    }
  }
});

const readAll = coalesced(async ({ slow }) => {
  await readStatus();
  update("connections", await slow.ask<Connection[]>("connection_list"));
  update("snapshots", await slow.ask<Snapshot[]>("snapshot_list"));
  update("boards", await slow.ask<StoredFile[]>("board_list"));
  await readDetails();
});

export function choose(instance: number | null): void {
  useHost.setState({ chosen: instance });
  readDetails();
}

function onFeedback(message: string): void {
  const [kind = "", first = "", second = "", ...rest] = message.split(" ");
  if (kind === "param_set") {
    applyFeedback(keyOf(first, second), Number(rest[0]));
  } else if (kind === "patch_set") {
    const text = rest.slice(1).join(" ");
    useHost.setState(({ properties }) => ({ properties: { ...properties, [keyOf(first, second)]: text } }));
  } else if (kind === "transport") {
    readStatus();
  } else if (!IGNORED.includes(kind)) {
    if (kind === "fault") {
      notify(`${rest.join(" ")}. ${FAULT_OUTCOMES[second] ?? ""}`);
    } else if (kind === "remove" || kind === "board_loaded") {
      useHost.setState({ properties: {}, picked: null, learning: null });
    } else if (kind.startsWith("midi_")) {
      useHost.setState({ learning: kind === "midi_learn" ? keyOf(first, second) : null });
    }
    readAll();
  }
}

async function poll({ quick }: Sockets, resetTimeout: () => void): Promise<void> {
  useHost.setState({ session: "up", learning: null, properties: {} });
  readAll();
  for (let lastStatus = Date.now(); ; await sleep(document.hidden ? STATUS_MILLIS : METER_MILLIS)) {
    const { chosen } = useHost.getState();
    update("meters", await nullIfRefused(quick.ask<Meters>("meters", ...(chosen === null ? [] : [chosen]))));
    resetTimeout();
    if (Date.now() - lastStatus >= STATUS_MILLIS) {
      lastStatus = Date.now();
      readStatus();
    }
  }
}

export const syncHandler: SessionHandler = { onFeedback, poll };
