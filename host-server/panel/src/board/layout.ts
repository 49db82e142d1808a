// Places the pedals so that the signal flows from left to right. No position is stored, so all pages agree.
import { Graph, layout } from "@dagrejs/dagre";
import type { Edge, Node, XYPosition } from "@xyflow/react";
import type { Connection, Port, Signal } from "../host/types";
import { instanceOf, labelOf } from "./names";

export type PedalNode = Node<{ instance: number; ports: Port[] }, "pedal">;
export type ExternalNode = Node<{ title: string; ports: Port[] }, "wall">;
export type CableEdge = Edge<{ connection: Connection; signal: Signal; via: XYPosition[]; under?: number }, "cable">;

const ROW = 26;
export const PEDAL = { width: 168, frame: 124 };
const EXTERNAL = { width: 132, frame: 44 };
const THRU: Port = { name: "mod-host:midi_thru", type: "midi", direction: "output", physical: false };

/** Matches the ports that the board hides: the level meters' inputs, and the master's outputs to the sound card. */
const INTERNAL_PORTS = /^mod-host:monitor_|^mod-monitor:out_/;

function nodeOf(port: Port): string {
  return String(instanceOf(port.name) ?? (port.direction === "output" ? "from" : "to"));
}

function externalNode(id: string, title: string, all: Port[]): ExternalNode {
  const rank = (port: Port): number => (port.type === "midi" ? 2 : 0) + (/^(system|mod-)/.test(port.name) ? 0 : 1);
  const ports = all.filter((port) => nodeOf(port) === id).sort((a, b) => rank(a) - rank(b));
  const size = { width: EXTERNAL.width, height: EXTERNAL.frame + ROW * ports.length };
  return {
    id,
    type: "wall",
    data: { title, ports },
    position: { x: 0, y: 0 },
    ...size,
    focusable: false,
    selectable: false,
    deletable: false,
  };
}

function pedalNode(instance: number, all: Port[]): PedalNode {
  const ports = all.filter((port) => instanceOf(port.name) === instance);
  const inputs = ports.filter((port) => port.direction === "input").length;
  const size = { width: PEDAL.width, height: PEDAL.frame + ROW * Math.max(1, inputs, ports.length - inputs) };
  return {
    id: String(instance),
    type: "pedal",
    data: { instance, ports },
    position: { x: 0, y: 0 },
    ...size,
    focusable: false,
  };
}

export function arrange(
  instances: number[],
  listed: Port[],
  connections: Connection[],
): { nodes: (PedalNode | ExternalNode)[]; edges: CableEdge[] } {
  const cabled = new Set(
    connections.flatMap(({ source, destination }) => (INTERNAL_PORTS.test(source) ? [] : [source, destination])),
  );
  // The card's first two channels are reached through Output, which has the rig's volume.
  const isNeedless = ({ name, internal }: Port): boolean =>
    (internal || /^system:playback_[12]$/.test(name)) && !cabled.has(name);
  const ports = [
    ...listed.filter((port) => !INTERNAL_PORTS.test(port.name) && port.name !== THRU.name && !isNeedless(port)),
    THRU,
  ];
  const pedals = instances.map((instance) => pedalNode(instance, ports));
  const nodes = [externalNode("from", "In", ports), ...pedals, externalNode("to", "Out", ports)];
  const byName = new Map(nodes.flatMap((node) => node.data.ports).map((port) => [port.name, port]));
  const edges = connections.flatMap((connection): CableEdge[] => {
    const [from, to] = [byName.get(connection.source), byName.get(connection.destination)];
    if (!from || !to || (to.name === "mod-host:midi_in" && from.physical)) {
      return [];
    }
    return [
      {
        id: `${connection.source}\n${connection.destination}`,
        type: "cable",
        source: nodeOf(from),
        target: nodeOf(to),
        sourceHandle: encodeURIComponent(from.name),
        targetHandle: encodeURIComponent(to.name),
        ariaLabel: `${from.type} cable from ${labelOf(from.name)} to ${labelOf(to.name)}`,
        data: { connection, signal: to.type === "cv" ? "cv" : from.type, via: [] },
      },
    ];
  });
  place(nodes, edges);
  return { nodes, edges };
}

/** Returns the edges that close a feedback loop, found by a depth-first search along the signal. */
function feedbackEdges(ids: string[], edges: CableEdge[]): Set<CableEdge> {
  const feedback = new Set<CableEdge>();
  const visited = new Set<string>();
  const visit = (id: string, path: string[]): void => {
    if (visited.has(id)) {
      return;
    }
    visited.add(id);
    for (const edge of edges.filter(({ source }) => source === id)) {
      if (edge.target === id || path.includes(edge.target)) {
        feedback.add(edge);
      }
      visit(edge.target, [...path, id]);
    }
  };
  const sources = ids.filter((id) => !edges.some(({ target }) => target === id));
  for (const id of [...sources, ...ids]) {
    visit(id, []);
  }
  return feedback;
}

function place(nodes: (PedalNode | ExternalNode)[], edges: CableEdge[]): void {
  const graph = new Graph().setGraph({ rankdir: "LR", ranksep: 64, nodesep: 36 }).setDefaultEdgeLabel(() => ({}));
  for (const { id, width, height } of nodes) {
    graph.setNode(id, { width, height });
  }
  // Only forward edges decide the columns, because a loop's return is no way in from In or out to Out.
  const ids = nodes.map(({ id }) => id);
  const feedback = feedbackEdges(ids, edges);
  const forward = edges.filter((edge) => !feedback.has(edge));
  for (const edge of forward) {
    graph.setEdge(edge.source, edge.target);
  }
  // Layout-only edges keep a pedal with no incoming or no outgoing forward edge between the In and Out nodes.
  for (const { id } of nodes.filter((node) => node.type === "pedal")) {
    if (!forward.some((edge) => edge.target === id)) {
      graph.setEdge("from", id);
    }
    if (!forward.some((edge) => edge.source === id)) {
      graph.setEdge(id, "to");
    }
  }
  if (nodes.length === 2) {
    graph.setEdge("from", "to", { minlen: 4 });
  }
  layout(graph);
  for (const node of nodes) {
    const { x, y, width, height } = graph.node(node.id);
    node.position = { x: x - width / 2, y: y - height / 2 };
  }
  for (const { source, target, data } of edges) {
    const [from, to] = [graph.node(source).x, graph.node(target).x];
    if (data && to <= from) {
      const passed = nodes.map((node) => graph.node(node.id)).filter(({ x }) => x >= to && x <= from);
      data.under = Math.max(...passed.map(({ y, height }) => y + height / 2)) + ROW;
    }
    // Keeps the route's points in the columns of pedals, which lead the cable around the pedals there. Dagre alternates
    // them with points in the gaps between columns.
    const points: XYPosition[] = graph.edge(source, target)?.points ?? [];
    data?.via.push(...points.slice(1, -1).filter((_, index) => index % 2 === 1));
  }
}
