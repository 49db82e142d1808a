// Control values, which the user's hand and the host both move.
import { attempt } from "./link";
import { keyOf, useHost } from "./store";

/** The controls that are on their way to the host, with the latest value that has yet to go. */
const moving = new Map<string, { next?: number; heard?: number }>();

function show(key: string, value: number): void {
  useHost.setState(({ values }) => ({ values: { ...values, [key]: value } }));
}

/** While the user moves a control, the host's word on it waits, or the knob would jump back. */
export function heard(key: string, value: number): void {
  const motion = moving.get(key);
  if (motion) {
    motion.heard = value;
  } else {
    show(key, value);
  }
}

export async function setControl(instance: number, symbol: string, value: number): Promise<void> {
  const key = keyOf(instance, symbol);
  show(key, value);
  const underWay = moving.get(key);
  if (underWay) {
    underWay.next = value;
    return;
  }
  const motion: { next?: number; heard?: number } = { next: value };
  moving.set(key, motion);
  while (motion.next !== undefined) {
    const next = motion.next;
    motion.next = undefined;
    await attempt(({ quick }) => quick.send("param_set", instance, symbol, next));
    // A reply on the feedback line comes after the feedback of all that happened before.
    await attempt(({ feedback }) => feedback.send("last_error"));
  }
  moving.delete(key);
  if (motion.heard !== undefined) {
    show(key, motion.heard);
  }
}

/** Takes in the answer to a query, except for controls that have moved since it was asked. */
export function adopt(asked: Record<string, number>, answer: [string, number][]): void {
  const { values } = useHost.getState();
  const news = answer.filter(([key, value]) => values[key] === asked[key] && values[key] !== value && !moving.has(key));
  if (news.length > 0) {
    useHost.setState({ values: { ...values, ...Object.fromEntries(news) } });
  }
}
