// Replaces the browser's WebSocket, so that a test decides what the host answers and when.
import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";

/** Waits until the panel has done all that it can do without another message. */
export const settle = (): Promise<void> => setImmediate();

export class FakeWebSocket {
  static readonly OPEN = 1;
  /** Every socket that the panel has opened, oldest first. */
  static readonly all: FakeWebSocket[] = [];

  /** The commands that the panel has sent and the test has not answered, oldest first. */
  readonly unanswered: string[] = [];
  readyState = FakeWebSocket.OPEN;
  onopen?: () => void;
  onclose?: () => void;
  onmessage?: (event: { data: string }) => void;

  constructor() {
    FakeWebSocket.all.push(this);
    queueMicrotask(() => this.onopen?.());
  }

  send(command: string): void {
    this.unanswered.push(command);
  }

  close(): void {
    this.readyState = 3;
  }

  /** Delivers a message from the host. */
  async deliver(data: string): Promise<void> {
    this.onmessage?.({ data });
    await settle();
  }

  /** Asserts that `command` is the oldest unanswered one, and answers it. An object is sent as a query's JSON. */
  async answer(command: string, reply: string | object = "resp 0"): Promise<void> {
    await settle();
    assert.equal(this.unanswered.shift(), command);
    await this.deliver(typeof reply === "string" ? reply : `resp 0 ${JSON.stringify(reply)}`);
  }

  /** Refuses `command`, and gives `message` as the cause when the panel asks for it. */
  async refuse(command: string, message: string): Promise<void> {
    await this.answer(command, "resp -103");
    await this.answer("last_error", { message });
  }
}

Object.assign(globalThis, {
  WebSocket: FakeWebSocket,
  location: new URL("http://panel.invalid/"),
  localStorage: { getItem: () => null },
});
