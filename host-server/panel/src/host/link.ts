// Keeps the page connected. It has three lines, so that neither a slow command nor its own reply gets in the way.
import { CutOff, Line, Refusal } from "./line";
import { notify, useHost } from "./store";

const RETRY_MILLIS = 1000;
const SILENCE_MILLIS = 4000;
const TOKEN = "pedalhost-token";

export interface Lines {
  /** Hears every change in the host's order, the page's own too. */
  feedback: Line;
  /** For commands that never wait. */
  quick: Line;
  slow: Line;
}

export interface Follower {
  hear(message: string): void;
  /** Runs until the lines close. It must call `alive` every few seconds. */
  follow(lines: Lines, alive: () => void): Promise<void>;
}

let lines: Lines | null = null;
let reconnect: () => void = () => undefined;

export function present(): Lines {
  if (!lines) {
    throw new CutOff();
  }
  return lines;
}

/** Runs a job for the user, who is told if it fails. True if it did not. */
export async function attempt(job: (lines: Lines) => Promise<unknown>): Promise<boolean> {
  try {
    await job(present());
    return true;
  } catch (failure) {
    if (failure instanceof Refusal) {
      notify(failure.message);
    } else if (!(failure instanceof CutOff)) {
      throw failure;
    }
    return false;
  }
}

export function unlock(token: string): void {
  localStorage.setItem(TOKEN, token);
  reconnect();
}

export function connect(follower: Follower): void {
  let timer = 0;
  const end = (link: "down" | "locked"): void => {
    clearTimeout(timer);
    for (const line of Object.values(lines ?? {})) {
      line.close();
    }
    lines = null;
    useHost.setState({ link, meters: null });
    if (link === "down") {
      timer = setTimeout(reconnect, RETRY_MILLIS);
    }
  };
  // A network that has gone says nothing, so silence counts as the end.
  const alive = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => end("down"), SILENCE_MILLIS);
  };
  reconnect = async (): Promise<void> => {
    const open = (): Line => new Line(follower.hear, () => end("down"));
    const own = { feedback: open(), quick: open(), slow: open() };
    lines = own;
    alive();
    try {
      for (const line of Object.values(own)) {
        if ((await line.exchange("auth", localStorage.getItem(TOKEN) ?? "")) !== "resp 0") {
          return end("locked");
        }
      }
      await own.feedback.send("subscribe");
      await follower.follow(own, alive);
    } catch (failure) {
      if (!(failure instanceof CutOff)) {
        throw failure;
      }
    }
  };
  reconnect();
}
