// Keeps the page connected to the host. A session has three WebSockets, so that a slow command delays no quick one, and
// because the host sends a client no feedback for that client's own commands.
import { HostSocket, Refusal, SocketClosed } from "./socket";
import { notify, useHost } from "./store";

const RETRY_MILLIS = 1000;
const TIMEOUT_MILLIS = 4000;
const TOKEN_KEY = "pedalhost-token";

export interface Sockets {
  /** Receives feedback for every change in the host's order, including changes sent on the other two sockets. */
  feedback: HostSocket;
  /** Carries the commands that the host answers at once. */
  quick: HostSocket;
  slow: HostSocket;
}

export interface SessionHandler {
  onFeedback(message: string): void;
  /** Polls the host until the sockets close. It must call `resetTimeout` more often than every TIMEOUT_MILLIS. */
  poll(sockets: Sockets, resetTimeout: () => void): Promise<void>;
}

let sockets: Sockets | null = null;
let reconnect: () => void = () => undefined;

export function openSockets(): Sockets {
  if (!sockets) {
    throw new SocketClosed();
  }
  return sockets;
}

/** Runs a job on the open sockets, and returns whether it succeeded. A refusal is shown to the user as a notice. */
export async function attempt(job: (sockets: Sockets) => Promise<unknown>): Promise<boolean> {
  try {
    await job(openSockets());
    return true;
  } catch (failure) {
    if (failure instanceof Refusal) {
      notify(failure.message);
    } else if (!(failure instanceof SocketClosed)) {
      throw failure;
    }
    return false;
  }
}

export const storedToken = (): string => localStorage.getItem(TOKEN_KEY) ?? "";

export function unlock(token: string): void {
  localStorage.setItem(TOKEN_KEY, token);
  reconnect();
}

export function startSession(handler: SessionHandler): void {
  // The QR code's address ends in the token, which must not stay in the address bar.
  const scanned = new URLSearchParams(location.hash.slice(1)).get("token");
  if (scanned !== null) {
    localStorage.setItem(TOKEN_KEY, scanned);
    history.replaceState(null, "", location.pathname);
  }
  let timer = 0;
  const end = (session: "down" | "locked"): void => {
    clearTimeout(timer);
    for (const socket of Object.values(sockets ?? {})) {
      socket.close();
    }
    sockets = null;
    useHost.setState({ session, meters: null });
    if (session === "down") {
      timer = setTimeout(reconnect, RETRY_MILLIS);
    }
  };
  // Restarts the timer that ends a silent session, because a lost network raises no close event.
  const resetTimeout = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => end("down"), TIMEOUT_MILLIS);
  };
  reconnect = async (): Promise<void> => {
    const open = (): HostSocket => new HostSocket(handler.onFeedback, () => end("down"));
    const own = { feedback: open(), quick: open(), slow: open() };
    sockets = own;
    resetTimeout();
    try {
      for (const socket of Object.values(own)) {
        if ((await socket.exchange("auth", storedToken())) !== "resp 0") {
          return end("locked");
        }
      }
      await own.feedback.send("subscribe");
      await handler.poll(own, resetTimeout);
    } catch (failure) {
      if (!(failure instanceof SocketClosed)) {
        throw failure;
      }
    }
  };
  reconnect();
}
