import { BaseEdge, EdgeLabelRenderer, type EdgeProps, getBezierPath, Position, type XYPosition } from "@xyflow/react";
import type { ReactElement } from "react";
import { cut } from "../host/actions";
import { useHost } from "../host/store";
import { type CableEdge, PEDAL } from "./layout";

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

export function CableLine(edge: EdgeProps<CableEdge>): ReactElement {
  const from = { x: edge.sourceX, y: edge.sourceY };
  const to = { x: edge.targetX, y: edge.targetY };
  const reach = (Math.sign(to.x - from.x) * PEDAL.width) / 2;
  const points = [
    from,
    ...(edge.data?.via ?? []).flatMap(({ x, y }) => [
      { x: x - reach, y },
      { x: x + reach, y },
    ]),
    to,
  ];
  const legs = points.slice(1).map((end, index) => leg(points[index] ?? from, end));
  const path = legs.map(([part]) => part).join(" ");
  const [, x, y] = legs[Math.floor(legs.length / 2)] ?? leg(from, to);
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
