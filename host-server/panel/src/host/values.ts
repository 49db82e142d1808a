// Tracks control values, which both the user and the host change.
import { attempt } from "./session";
import { keyOf, update, useHost } from "./store";
import type { ChainLayout } from "./types";

/**
 * The edits being sent to the host, by control. `next` is the latest value not yet sent, and `reported` is the latest
 * value in the host's feedback.
 */
const edits = new Map<string, { next?: number; reported?: number }>();

/** Counts the changes that edits and feedback make, and records the count at each control's last change. */
let revision = 0;
const changedAt = new Map<string, number>();

/** Returns the revision to note before a query is sent, and to pass to {@link applyQueryResult} with its answer. */
export function currentRevision(): number {
  return revision;
}

function show(key: string, value: number): void {
  changedAt.set(key, ++revision);
  useHost.setState(({ values }) => ({ values: { ...values, [key]: value } }));
}

/** Shows a value from the host's feedback. During an edit it is held back, or the knob would jump to older values. */
export function applyFeedback(key: string, value: number): void {
  const edit = edits.get(key);
  if (edit) {
    edit.reported = value;
  } else {
    show(key, value);
  }
}

export async function setControl(instance: number, symbol: string, value: number): Promise<void> {
  const key = keyOf(instance, symbol);
  show(key, value);
  const underWay = edits.get(key);
  if (underWay) {
    underWay.next = value;
    return;
  }
  const edit: { next?: number; reported?: number } = { next: value };
  edits.set(key, edit);
  while (edit.next !== undefined) {
    const next = edit.next;
    edit.next = undefined;
    await attempt(({ quick }) => quick.send("param_set", instance, symbol, next));
    // Waits for the edit's feedback: the reply to any command on this socket comes after all earlier feedback.
    await attempt(({ feedback }) => feedback.send("last_error"));
  }
  edits.delete(key);
  if (edit.reported !== undefined) {
    show(key, edit.reported);
  }
}

/** Shows the values in a query's answer, except for controls that have changed since the query was sent. */
export function applyQueryResult(askedAt: number, answer: [string, number][]): void {
  const { values } = useHost.getState();
  const changes = answer.filter(
    ([key, value]) => (changedAt.get(key) ?? 0) <= askedAt && values[key] !== value && !edits.has(key),
  );
  if (changes.length > 0) {
    useHost.setState({ values: { ...values, ...Object.fromEntries(changes) } });
  }
}

let nextBlend: number | null = null;

/** Sets a blend, skipping values that a later one overtakes. Returns true from the call that has sent the last. */
export async function setBlend(pedal: number, share: number): Promise<boolean> {
  const underWay = nextBlend !== null;
  nextBlend = share;
  if (underWay) {
    return false;
  }
  for (let sent = null; sent !== nextBlend; ) {
    const value: number = nextBlend;
    sent = value;
    await attempt(async ({ slow }) => {
      await slow.send("chain_blend", pedal, value);
      update("chain", await slow.ask<ChainLayout>("chain_list"));
    });
  }
  nextBlend = null;
  return true;
}
