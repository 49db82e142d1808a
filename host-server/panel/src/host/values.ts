// Control values, which the user's hand and the host both move.
import { attempt } from "./session";
import { keyOf, useHost } from "./store";

/** The controls that are on their way to the host, with the latest value that has yet to go. */
const edits = new Map<string, { next?: number; reported?: number }>();

function show(key: string, value: number): void {
  useHost.setState(({ values }) => ({ values: { ...values, [key]: value } }));
}

/** While the user moves a control, the host's word on it waits, or the knob would jump back. */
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
    // A reply on the feedback line comes after the feedback of all that happened before.
    await attempt(({ feedback }) => feedback.send("last_error"));
  }
  edits.delete(key);
  if (edit.reported !== undefined) {
    show(key, edit.reported);
  }
}

/** Takes in the answer to a query, except for controls that have moved since it was asked. */
export function applyQueryResult(asked: Record<string, number>, answer: [string, number][]): void {
  const { values } = useHost.getState();
  const changes = answer.filter(
    ([key, value]) => values[key] === asked[key] && values[key] !== value && !edits.has(key),
  );
  if (changes.length > 0) {
    useHost.setState({ values: { ...values, ...Object.fromEntries(changes) } });
  }
}
