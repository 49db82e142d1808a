import { Background, type Connection, Controls, ReactFlow, type ReactFlowInstance } from "@xyflow/react";
import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { useShallow } from "zustand/react/shallow";
import { command, cut } from "../host/actions";
import { choose } from "../host/follow";
import { useHost } from "../host/store";
import type { Cable } from "../host/types";
import { CableLine } from "./CableLine";
import { arrange, type CableEdge, type PedalNode, type WallNode } from "./layout";
import { labelOf } from "./names";
import { Pedal, Wall } from "./Pedal";

const NODE_TYPES = { pedal: Pedal, wall: Wall };
const EDGE_TYPES = { cable: CableLine };
const FIT = { padding: 0.06, maxZoom: 1.25 };

/** Any smaller, and a jack cannot be hit. */
const LEAST_ZOOM = 0.6;

type Flow = ReactFlowInstance<PedalNode | WallNode, CableEdge>;

/** A board that does not fit is shown from its input on. */
async function frameBoard(flow: Flow): Promise<void> {
  await flow.fitView({ ...FIT, minZoom: LEAST_ZOOM });
  const view = flow.getViewport();
  flow.setViewport({ ...view, x: Math.max(view.x, 8) });
}

function plug({ sourceHandle, targetHandle }: Connection): Promise<boolean> {
  return command("connect", decodeURIComponent(sourceHandle ?? ""), decodeURIComponent(targetHandle ?? ""));
}

async function replug(old: CableEdge, next: Connection): Promise<void> {
  const moved = old.sourceHandle !== next.sourceHandle || old.targetHandle !== next.targetHandle;
  if (moved && (await plug(next)) && old.data) {
    cut(old.data.cable);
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
  const cables = useHost((state) => state.cables);
  const { nodes, edges } = useMemo(() => arrange(instances, ports, cables), [instances, ports, cables]);
  const [selected, setSelected] = useState("");
  const [flow, setFlow] = useState<Flow | null>(null);
  const frame = useRef<HTMLElement>(null);

  const shape = nodes.map(({ position, height }) => `${position.x},${position.y},${height}`).join();
  useEffect(() => {
    const observer = new ResizeObserver(() => requestAnimationFrame(() => flow && frameBoard(flow)));
    if (frame.current && shape) {
      observer.observe(frame.current); // it reports at once, too
    }
    return () => observer.disconnect();
  }, [flow, shape]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const id = (event.target as Element).getAttribute("data-id");
    const cable: Cable | undefined = edges.find((edge) => edge.id === id)?.data?.cable;
    if (event.key === "Escape") {
      useHost.setState({ picked: null });
    } else if (cable && (event.key === "Delete" || event.key === "Backspace")) {
      cut(cable);
    } else if (cable && (event.key === "+" || event.key === "Insert")) {
      event.preventDefault();
      useHost.setState({ adding: { into: cable } });
    }
  };

  return (
    <section className="board" ref={frame} aria-label="Board">
      <ReactFlow<PedalNode | WallNode, CableEdge>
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
        onConnect={plug}
        onReconnect={replug}
        onReconnectEnd={(_event, edge, _end, drop) => !drop.toHandle && edge.data && cut(edge.data.cable)}
        onEdgesChange={(changes) =>
          setSelected(changes.flatMap((each) => (each.type === "select" && each.selected ? [each.id] : [])).join(""))
        }
        onNodeClick={(_event, node) => node.type === "pedal" && choose(node.data.instance)}
        onPaneClick={() => useHost.setState({ picked: null })}
      >
        <Background gap={22} />
        <Controls showInteractive={false} fitViewOptions={FIT} orientation="horizontal" position="top-right" />
      </ReactFlow>
      <button type="button" className="primary add" onClick={() => useHost.setState({ adding: {} })}>
        + Add pedal
      </button>
      <Hint empty={instances.length === 0} />
    </section>
  );
}
