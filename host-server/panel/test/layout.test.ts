import assert from "node:assert/strict";
import { test } from "node:test";
import { arrange } from "../src/board/layout";
import type { Port, Signal } from "../src/host/types";

type Layout = ReturnType<typeof arrange>;

function port(name: string, direction: Port["direction"], type: Signal = "audio"): Port {
  return { name, direction, type, physical: name.startsWith("system:") };
}

/** Lays out mono pedals. A chain such as "from 0 to" connects the sound card's input through pedal 0 to its output. */
function board(instances: number[], ...chains: string[]): Layout {
  const output = (id: string): string => (id === "from" ? "system:capture_1" : `effect_${id}:out`);
  const input = (id: string): string => (id === "to" ? "system:playback_1" : `effect_${id}:in`);
  const ids = instances.map(String);
  const ports = [
    ...["from", ...ids].map((id) => port(output(id), "output")),
    ...["to", ...ids].map((id) => port(input(id), "input")),
  ];
  const connections = chains
    .map((chain) => chain.split(" "))
    .flatMap((chain) => chain.slice(1).map((id, index) => ({ source: output(chain[index]), destination: input(id) })));
  return arrange(instances, ports, connections);
}

const nodeOf = ({ nodes }: Layout, id: string) => nodes.find((node) => node.id === id);
const portsOf = (layout: Layout, id: string): string[] => nodeOf(layout, id).data.ports.map(({ name }) => name);

/** Lists the nodes from left to right, such as "from 0+1 to", where a plus joins the nodes of one column. */
function columns({ nodes }: Layout): string {
  const centre = ({ position, width }: Layout["nodes"][0]): number => position.x + width / 2;
  const centres = [...new Set(nodes.map(centre))].sort((a, b) => a - b);
  const idsAt = (x: number): string[] => nodes.filter((node) => centre(node) === x).map(({ id }) => id);
  return centres.map((x) => idsAt(x).join("+")).join(" ");
}

/** Lists the cables that are routed below the pedals. */
function backwards({ edges }: Layout): string[] {
  return edges.filter(({ data }) => data.under !== undefined).map(({ source, target }) => `${source} ${target}`);
}

test("an empty board leaves room for a pedal between In and Out", () => {
  const layout = arrange([], [], []);
  const [from, to] = layout.nodes;
  assert.equal(columns(layout), "from to");
  assert.ok(to.position.x - from.position.x - from.width > 168);
});

test("a chain runs from left to right in signal order, 64 pixels apart", () => {
  const layout = board([0, 1, 2], "from 2 0 1 to");
  assert.deepEqual(
    ["from", "2", "0", "1", "to"].map((id) => nodeOf(layout, id).position.x),
    [0, 196, 428, 660, 892],
  );
  assert.deepEqual(backwards(layout), []);
  assert.deepEqual(
    layout.edges.flatMap(({ data }) => data.via),
    [],
  );
});

test("parallel pedals share a column, 36 pixels apart", () => {
  const layout = board([0, 1], "from 0 to", "from 1 to");
  assert.equal(columns(layout), "from 0+1 to");
  assert.equal(Math.abs(nodeOf(layout, "0").position.y - nodeOf(layout, "1").position.y), 150 + 36);
});

test("pedals that lack a connection stay between In and Out", () => {
  assert.equal(columns(board([0])), "from 0 to");
  assert.equal(columns(board([0, 1], "1 0")), "from 1 0 to");
  assert.equal(columns(board([0, 1], "from 0", "1 to")), "from 0+1 to");
  assert.deepEqual(board([0]).edges, []);
});

test("a cable that skips a pedal is led around it", () => {
  const layout = board([0], "from to", "from 0 to");
  const { position, width, height } = nodeOf(layout, "0");
  const { via } = layout.edges[0].data;
  assert.equal(via.length, 1);
  assert.equal(via[0].x, position.x + width / 2);
  assert.ok(via[0].y < position.y || via[0].y > position.y + height);
});

test("a feedback cable runs below every pedal that it passes", () => {
  const layout = board([0, 1, 2, 3], "from 0 1 2 to", "0 3 2", "2 0");
  const bottoms = ["0", "1", "2", "3"].map((id) => nodeOf(layout, id)).map((node) => node.position.y + node.height);
  assert.equal(columns(layout), "from 0 1+3 2 to");
  assert.deepEqual(backwards(layout), ["2 0"]);
  assert.equal(layout.edges.at(-1).data.under, Math.max(...bottoms) + 26);
});

test("a cable from a pedal to itself runs below it", () => {
  const layout = board([0], "from 0 0 to");
  assert.equal(columns(layout), "from 0 to");
  assert.deepEqual(backwards(layout), ["0 0"]);
});

test("the cable that leads back is the loop's return, whatever the instance numbers", () => {
  const layout = board([0, 1], "from 1 0 to", "0 1");
  assert.equal(columns(layout), "from 1 0 to");
  assert.deepEqual(backwards(layout), ["0 1"]);
});

test("a loop that lacks a way in or out stays between In and Out", () => {
  assert.equal(columns(board([0, 1], "from 0 1 0")), "from 0 1 to");
  assert.equal(columns(board([0, 1], "0 1 0")), "from 0 1 to");
  assert.equal(columns(board([0], "0 0")), "from 0 to");
  assert.equal(columns(board([0, 1, 2], "2 1 0 1")), "from 2 1 0 to");
});

test("every way to connect three pedals leaves In alone on the left and Out alone on the right", () => {
  const pairs = [0, 1, 2].flatMap((source) => [0, 1, 2].map((target) => `${source} ${target}`));
  for (let bits = 0; bits < 2 ** pairs.length; bits++) {
    const chains = pairs.filter((_, index) => bits & (1 << index));
    assert.match(columns(board([0, 1, 2], "from 1", "2 to", ...chains)), /^from [0-2+ ]{5} to$/, chains.join());
  }
});

test("a pedal is as tall as its longer side of ports, and at least one row", () => {
  const ports = [port("effect_1:a", "input"), port("effect_1:b", "output"), port("effect_1:c", "output")];
  const layout = arrange([1, 11], ports, []);
  assert.deepEqual([nodeOf(layout, "1").height, nodeOf(layout, "11").height], [176, 150]);
});

test("In lists audio before MIDI, and the sound card before other programs", () => {
  const midi = [port("keys:out", "output", "midi"), port("system:midi_capture_1", "output", "midi")];
  const layout = arrange([], [...midi, port("looper:out", "output"), port("system:capture_1", "output")], []);
  assert.deepEqual(portsOf(layout, "from"), [
    "system:capture_1",
    "looper:out",
    "system:midi_capture_1",
    "mod-host:midi_thru",
    "keys:out",
  ]);
});

test("the host's internal ports and their connections are hidden, and MIDI thru is listed once", () => {
  const inputs = ["mod-host:monitor_64", "mod-monitor:in_1", "system:playback_1"].map((name) => port(name, "input"));
  const outputs = [port("mod-monitor:out_1", "output"), port("mod-host:midi_thru", "output", "midi")];
  const layout = arrange([], [...inputs, ...outputs], [{ source: outputs[0].name, destination: inputs[2].name }]);
  assert.deepEqual(portsOf(layout, "from"), ["mod-host:midi_thru"]);
  assert.deepEqual(portsOf(layout, "to"), ["mod-monitor:in_1"]);
  assert.deepEqual(layout.edges, []);
});

test("the card's first outputs and event ports without MIDI are drawn only if they have a cable", () => {
  const ports = [
    port("effect_0:out", "output"),
    { ...port("effect_0:notify", "output", "midi"), internal: true },
    ...[1, 2, 3].map((n) => port(`system:playback_${n}`, "input")),
  ];
  const layout = arrange([0], ports, [{ source: "effect_0:out", destination: "system:playback_2" }]);
  assert.deepEqual(portsOf(layout, "0"), ["effect_0:out"]);
  assert.deepEqual(portsOf(layout, "to"), ["system:playback_2", "system:playback_3"]);
});

test("a connection to the host's MIDI input is drawn unless it comes from hardware", () => {
  const sources = ["system:midi_capture_1", "keys:out"].map((name) => port(name, "output", "midi"));
  const connections = sources.map(({ name }) => ({ source: name, destination: "mod-host:midi_in" }));
  const { edges } = arrange([], [...sources, port("mod-host:midi_in", "input", "midi")], connections);
  assert.deepEqual(
    edges.map(({ ariaLabel }) => ariaLabel),
    ["midi cable from keys:out to MIDI control"],
  );
});

test("a connection to an instance that is not listed is not drawn", () => {
  const ports = [port("system:capture_1", "output"), port("effect_7:in", "input")];
  assert.deepEqual(arrange([], ports, [{ source: "system:capture_1", destination: "effect_7:in" }]).edges, []);
});

test("a cable into a CV input is drawn as CV, between handles with encoded names", () => {
  const connection = { source: 'my "app":out', destination: "effect_0:cv" };
  const ports = [port(connection.source, "output"), port(connection.destination, "input", "cv")];
  const [edge] = arrange([0], ports, [connection]).edges;
  assert.deepEqual(edge.data, { connection, signal: "cv", via: [] });
  assert.deepEqual([edge.sourceHandle, edge.targetHandle], ["my%20%22app%22%3Aout", "effect_0%3Acv"]);
});
