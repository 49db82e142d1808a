// The user's actions, each carried out as one or more commands to the host.

import { attempt } from "./session";
import { Refusal, type Word } from "./socket";
import { type Adding, useHost } from "./store";
import { choose } from "./sync";
import type { Connection, Instance, Plugin, PluginInfo, Port } from "./types";

export function command(name: string, ...words: Word[]): Promise<boolean> {
  return attempt(({ slow }) => slow.send(name, ...words));
}

/** Sends a command on the quick socket, so that it does not wait behind a board that is loading. */
export function quickCommand(name: string, ...words: Word[]): Promise<boolean> {
  return attempt(({ quick }) => quick.send(name, ...words));
}

export function addPlugin(plugin: Plugin, adding: Adding): Promise<boolean> {
  if (!("pedal" in adding)) {
    return addBetweenCables(plugin, adding.how === "cable" ? adding.into : undefined);
  }
  return command(`chain_${adding.how}`, plugin.uri, adding.pedal);
}

function addBetweenCables(plugin: Plugin, into?: Connection): Promise<boolean> {
  return attempt(async ({ slow }) => {
    const used = (await slow.ask<Instance[]>("instance_list")).map((each) => each.instance);
    let number = 0;
    while (used.includes(number)) {
      number++;
    }
    const ends = into && portsToInsert(await slow.ask<PluginInfo>("plugin_info", plugin.uri), into);
    await slow.send("add", plugin.uri, number);
    if (into && ends) {
      // The new connections are made before the old one is removed, so that a failure does not interrupt the signal.
      await slow.send("connect", into.source, `effect_${number}:${ends.input}`);
      await slow.send("connect", `effect_${number}:${ends.output}`, into.destination);
      await slow.send("disconnect", into.source, into.destination);
    }
    choose(number);
  });
}

function portsToInsert(plugin: PluginInfo, connection: Connection): { input: string; output: string } {
  const signal = useHost.getState().ports.find((port) => port.name === connection.source)?.type ?? "audio";
  const [input, output] = ["input", "output"].map(
    (direction) => plugin.ports.find((port) => port.type === signal && port.direction === direction)?.symbol,
  );
  if (!input || !output) {
    throw new Refusal(`${plugin.name} cannot go into this cable: it needs both an input and an output for ${signal}`);
  }
  return { input, output };
}

export function disconnect(connection: Connection): Promise<boolean> {
  return command("disconnect", connection.source, connection.destination);
}

export function canConnect(a: Port, b: Port): boolean {
  return a.direction !== b.direction && (a.type === "midi") === (b.type === "midi");
}

/**
 * Picks a port as one end of a connection. Picking a compatible second port connects the two, or disconnects them if
 * they are already connected.
 */
export function pick(port: Port): void {
  const { picked, connections } = useHost.getState();
  if (!picked || !canConnect(picked, port)) {
    useHost.setState({ picked: picked?.name === port.name ? null : port });
    return;
  }
  useHost.setState({ picked: null });
  const [source, destination] = port.direction === "input" ? [picked.name, port.name] : [port.name, picked.name];
  const exists = connections.some(
    (connection) => connection.source === source && connection.destination === destination,
  );
  command(exists ? "disconnect" : "connect", source, destination);
}
