import {
  Background,
  Controls,
  type Connection as FlowConnection,
  ReactFlow,
  type ReactFlowInstance,
} from "@xyflow/react";
import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { useShallow } from "zustand/react/shallow";
import { command, disconnect } from "../host/actions";
import { useHost } from "../host/store";
import { choose } from "../host/sync";
import type { Connection } from "../host/types";
import { CableLine } from "./CableLine";
import { arrange, type CableEdge, type ExternalNode, type PedalNode } from "./layout";
import { labelOf } from "./names";
import { ExternalPorts, Pedal } from "./Pedal";

const NODE_TYPES = { pedal: Pedal, wall: ExternalPorts };
const EDGE_TYPES = { cable: CableLine };

/** Below the smallest zoom, the jacks are too small to hit. */
const FIT = { padding: 0.06, minZoom: 0.6, maxZoom: 1.25 };

type Flow = ReactFlowInstance<PedalNode | ExternalNode, CableEdge>;

/** Fits the board into the view. A board that is too wide is aligned left, so that its inputs are visible. */
async function fitBoard(flow: Flow): Promise<void> {
  await flow.fitView(FIT);
  const view = flow.getViewport();
  flow.setViewport({ ...view, x: Math.max(view.x, 8) });
}

function connectHandles({ sourceHandle, targetHandle }: FlowConnection): Promise<boolean> {
  return command("connect", decodeURIComponent(sourceHandle ?? ""), decodeURIComponent(targetHandle ?? ""));
}

async function moveConnection(old: CableEdge, next: FlowConnection): Promise<void> {
  const moved = old.sourceHandle !== next.sourceHandle || old.targetHandle !== next.targetHandle;
  if (moved && (await connectHandles(next)) && old.data) {
    disconnect(old.data.connection);
  }
}

function Hint({ empty }: { empty: boolean }): ReactElement {
  const picked = useHost((state) => state.picked);
  return (
    <div className="hint" role="status">
      {picked ? (
        <span>
          Choose the other end for <b>{labelOf(picked.name)}</b>
        </span>
      ) : empty ? (
        <span>Add a pedal, then drag cables between the jacks.</span>
      ) : (
        ["Audio", "MIDI", "CV"].map((signal) => (
          <span key={signal} className={`legend ${signal.toLowerCase()}`}>
            {signal}
          </span>
        ))
      )}
    </div>
  );
}

export function Board(): ReactElement {
  const instances = useHost(useShallow((state) => state.status?.instances.map((each) => each.instance) ?? []));
  const ports = useHost((state) => state.ports);
  const connections = useHost((state) => state.connections);
  const { nodes, edges } = useMemo(() => arrange(instances, ports, connections), [instances, ports, connections]);
  const [selected, setSelected] = useState("");
  const [flow, setFlow] = useState<Flow | null>(null);
  const frame = useRef<HTMLElement>(null);

  const shape = nodes.map(({ position, height }) => `${position.x},${position.y},${height}`).join();
  useEffect(() => {
    const observer = new ResizeObserver(() => requestAnimationFrame(() => flow && fitBoard(flow)));
    if (frame.current && shape) {
      // Observing also calls the callback once, which fits the board after its layout has changed.
      observer.observe(frame.current);
    }
    return () => observer.disconnect();
  }, [flow, shape]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const id = (event.target as Element).getAttribute("data-id");
    const connection: Connection | undefined = edges.find((edge) => edge.id === id)?.data?.connection;
    if (event.key === "Escape") {
      useHost.setState({ picked: null });
    } else if (connection && (event.key === "Delete" || event.key === "Backspace")) {
      disconnect(connection);
    } else if (connection && (event.key === "+" || event.key === "Insert")) {
      event.preventDefault();
      useHost.setState({ adding: { how: "cable", into: connection } });
    }
  };

  return (
    <section className="board" ref={frame} aria-label="Board">
      <ReactFlow<PedalNode | ExternalNode, CableEdge>
        nodes={nodes}
        edges={edges.map((edge) => ({ ...edge, selected: edge.id === selected }))}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        colorMode="dark"
        minZoom={0.15}
        nodesDraggable={false}
        connectOnClick={false}
        connectionRadius={28}
        deleteKeyCode={null}
        panActivationKeyCode={null}
        onInit={setFlow}
        onKeyDown={onKeyDown}
        onConnect={connectHandles}
        onReconnect={moveConnection}
        onReconnectEnd={(_event, edge, _end, drop) => !drop.toHandle && edge.data && disconnect(edge.data.connection)}
        onEdgesChange={(changes) =>
          setSelected(changes.flatMap((each) => (each.type === "select" && each.selected ? [each.id] : [])).join(""))
        }
        onNodeClick={(_event, node) => node.type === "pedal" && choose(node.data.instance)}
        onPaneClick={() => useHost.setState({ picked: null })}
      >
        <Background gap={22} />
        <Controls showInteractive={false} fitViewOptions={FIT} orientation="horizontal" position="top-right" />
      </ReactFlow>
      <button type="button" className="primary add" onClick={() => useHost.setState({ adding: { how: "loose" } })}>
        + Add pedal
      </button>
      <Hint empty={instances.length === 0} />
    </section>
  );
}
