import { BaseEdge, EdgeLabelRenderer, type EdgeProps, getBezierPath, Position, type XYPosition } from "@xyflow/react";
import type { ReactElement } from "react";
import { cut } from "../host/actions";
import { useHost } from "../host/store";
import { type CableEdge, PEDAL } from "./layout";

const BEND = 36;

function leg(from: XYPosition, to: XYPosition): ReturnType<typeof getBezierPath> {
  return getBezierPath({
    sourceX: from.x,
    sourceY: from.y,
    sourcePosition: Position.Right,
    targetX: to.x,
    targetY: to.y,
    targetPosition: Position.Left,
  });
}

/** Its path, and a point on it for its buttons. A cable that leads back goes under the pedals. */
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
  const legs = points.slice(1).map((end, index) => leg(points[index] ?? from, end));
  const [, x, y] = legs[Math.floor(legs.length / 2)] ?? leg(from, to);
  return [legs.map(([part]) => part).join(" "), x, y];
}

export function CableLine(edge: EdgeProps<CableEdge>): ReactElement {
  const [path, x, y] = route(edge);
  const cable = edge.data?.cable;
  return (
    <>
      <BaseEdge path={path} className={`cable ${edge.data?.signal}`} interactionWidth={24} />
      {edge.selected && cable && (
        <EdgeLabelRenderer>
          <div className="cable-tools nodrag nopan" style={{ left: x, top: y }}>
            <button type="button" onClick={() => useHost.setState({ adding: { into: cable } })}>
              Insert
            </button>
            <button type="button" onClick={() => cut(cable)}>
              Cut
            </button>
          </div>
        </EdgeLabelRenderer>
      )}
    </>
  );
}
