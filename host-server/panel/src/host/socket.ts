// One WebSocket to the host, which answers commands in order.

export type Word = string | number | boolean;

/** Thrown when the host refuses a command. The message is the cause that the host gives. */
export class Refusal extends Error {}

export class SocketClosed extends Error {}

const SYNTAX_ERRORS = ["not found", "few arguments", "many arguments"];

function quote(word: Word): string {
  if (typeof word !== "string") {
    return String(Number(word));
  }
  // Trailing backslashes go after the closing quote, because a backslash before it would escape it.
  const [, body = "", tail = ""] = /^([\s\S]*?)(\\*)$/.exec(word.replaceAll("\0", " ")) ?? [];
  return `"${body.replaceAll('"', '\\"')}"${tail}`;
}

interface PendingReply {
  resolve: (reply: string) => void;
  reject: (cause: Error) => void;
}

export class HostSocket {
  private readonly socket: WebSocket;
  private readonly pending: PendingReply[] = [];
  private readonly opened: Promise<void>;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(onFeedback: (message: string) => void, onClose: () => void) {
    const address = new URL("ws", location.href);
    address.protocol = location.protocol === "https:" ? "wss:" : "ws:";
    this.socket = new WebSocket(address);
    this.opened = new Promise((resolve) => {
      this.socket.onopen = () => resolve();
      this.socket.onerror = () => resolve();
    });
    this.socket.onclose = onClose;
    this.socket.onmessage = ({ data }: MessageEvent<string>) => {
      if (data.startsWith("resp ") || SYNTAX_ERRORS.includes(data)) {
        this.pending.shift()?.resolve(data);
      } else {
        onFeedback(data);
      }
    };
  }

  async exchange(name: string, ...words: Word[]): Promise<string> {
    await this.opened;
    if (this.socket.readyState !== WebSocket.OPEN) {
      throw new SocketClosed();
    }
    this.socket.send([name, ...words.map(quote)].join(" "));
    return new Promise((resolve, reject) => this.pending.push({ resolve, reject }));
  }

  /**
   * Sends a command and returns the text after the reply's status, or throws a Refusal. Commands are sent one at a
   * time, so that `last_error` describes the right one.
   */
  send(name: string, ...words: Word[]): Promise<string> {
    const result = this.queue.then(async () => {
      const reply = await this.exchange(name, ...words);
      if (!/^resp \d/.test(reply)) {
        const failure: { message: string } = JSON.parse((await this.exchange("last_error")).slice("resp 0 ".length));
        throw new Refusal(failure.message);
      }
      return reply.replace(/^resp \d+ ?/, "");
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  async ask<Answer>(name: string, ...words: Word[]): Promise<Answer> {
    return JSON.parse(await this.send(name, ...words));
  }

  close(): void {
    this.socket.onclose = null;
    this.socket.onmessage = null;
    this.socket.close();
    for (const each of this.pending.splice(0)) {
      each.reject(new SocketClosed());
    }
  }
}
