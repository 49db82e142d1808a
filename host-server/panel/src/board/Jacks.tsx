import { Handle, Position } from "@xyflow/react";
import type { ReactElement } from "react";
import { canConnect, pick } from "../host/actions";
import { useHost } from "../host/store";
import type { Port } from "../host/types";
import { labelOf } from "./names";

function Jack({ port, owner }: { port: Port; owner: string }): ReactElement {
  const picked = useHost((state) => state.picked);
  const input = port.direction === "input";
  return (
    <button
      type="button"
      className={`jack nodrag nopan ${port.type} ${picked && canConnect(picked, port) ? "fits" : ""}`}
      data-port={port.name}
      title={port.name}
      aria-label={`${owner} ${labelOf(port.name)}, ${port.type} ${port.direction}`}
      aria-pressed={picked?.name === port.name}
      onClick={(event) => {
        event.stopPropagation();
        pick(port);
      }}
    >
      <Handle
        id={encodeURIComponent(port.name)}
        type={input ? "target" : "source"}
        position={input ? Position.Left : Position.Right}
      />
      <span>{labelOf(port.name)}</span>
    </button>
  );
}

/** Draws a node's ports, with inputs on the left edge and outputs on the right. */
export function Jacks({ ports, owner }: { ports: Port[]; owner: string }): ReactElement {
  return (
    <div className="jacks">
      {["input", "output"].map((direction) => (
        <div key={direction} className={direction}>
          {ports
            .filter((port) => port.direction === direction)
            .map((port) => (
              <Jack key={port.name} port={port} owner={owner} />
            ))}
        </div>
      ))}
    </div>
  );
}
