import { BaseEdge, EdgeLabelRenderer, type EdgeProps, getBezierPath, Position, type XYPosition } from "@xyflow/react";
import type { ReactElement } from "react";
import { disconnect } from "../host/actions";
import { useHost } from "../host/store";
import { type CableEdge, PEDAL } from "./layout";

const BEND = 36;

function segment(from: XYPosition, to: XYPosition): ReturnType<typeof getBezierPath> {
  return getBezierPath({
    sourceX: from.x,
    sourceY: from.y,
    sourcePosition: Position.Right,
    targetX: to.x,
    targetY: to.y,
    targetPosition: Position.Left,
  });
}

/**
 * Returns a cable's SVG path and the x and y of its buttons. A cable that runs from right to left is routed below the
 * pedals.
 */
function route({ sourceX, sourceY, targetX, targetY, data }: EdgeProps<CableEdge>): [string, number, number] {
  const under = data?.under;
  if (under !== undefined) {
    const [right, left] = [sourceX + BEND, targetX - BEND];
    const down = `M${sourceX},${sourceY} C${right},${sourceY} ${right},${under} ${sourceX},${under}`;
    return [
      `${down} H${targetX} C${left},${under} ${left},${targetY} ${targetX},${targetY}`,
      (sourceX + targetX) / 2,
      under,
    ];
  }
  const [from, to] = [
    { x: sourceX, y: sourceY },
    { x: targetX, y: targetY },
  ];
  const passes = (data?.via ?? []).flatMap(({ x, y }) =>
    [-1, 1].map((side) => ({ x: x + (side * PEDAL.width) / 2, y })),
  );
  const points = [from, ...passes, to];
  const segments = points.slice(1).map((end, index) => segment(points[index] ?? from, end));
  const [, x, y] = segments[Math.floor(segments.length / 2)] ?? segment(from, to);
  return [segments.map(([part]) => part).join(" "), x, y];
}

export function CableLine(edge: EdgeProps<CableEdge>): ReactElement {
  const [path, x, y] = route(edge);
  const connection = edge.data?.connection;
  return (
    <>
      <BaseEdge path={path} className={`cable ${edge.data?.signal}`} interactionWidth={24} />
      {edge.selected && connection && (
        <EdgeLabelRenderer>
          <div className="cable-tools nodrag nopan" style={{ left: x, top: y }}>
            <button type="button" onClick={() => useHost.setState({ adding: { how: "cable", into: connection } })}>
              Insert
            </button>
            <button type="button" onClick={() => disconnect(connection)}>
              Cut
            </button>
          </div>
        </EdgeLabelRenderer>
      )}
    </>
  );
}
