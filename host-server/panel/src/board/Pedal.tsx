import type { NodeProps } from "@xyflow/react";
import { type ReactElement, useEffect, useRef } from "react";
import { Footswitch, useBypassed } from "../controls/Footswitch";
import { command } from "../host/actions";
import { useHost } from "../host/store";
import { choose } from "../host/sync";
import { Load } from "../rig/Load";
import { MidiLight } from "../rig/MidiLight";
import { Jacks } from "./Jacks";
import type { ExternalNode, PedalNode } from "./layout";
import { hueStyleOf, titleOf, troubleOf } from "./names";

export function Pedal({ data: { instance: number, ports } }: NodeProps<PedalNode>): ReactElement | null {
  const instance = useHost((state) => state.status?.instances.find((each) => each.instance === number));
  const chosen = useHost((state) => state.chosen === number);
  const problems = useHost((state) => state.status?.problems);
  const bypassed = useBypassed(number);
  const title = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (chosen && document.activeElement === document.body) {
      // Focuses the chosen pedal when nothing has the focus, because inserting it removes the cable that had it.
      title.current?.focus({ preventScroll: true });
    }
  }, [chosen]);
  if (!instance) {
    return null;
  }
  const problem = troubleOf(instance, problems ?? []);
  return (
    <div
      className={`pedal ${chosen ? "chosen" : ""} ${bypassed || instance.health.stopped || !instance.active ? "off" : ""}`}
      style={hueStyleOf(instance)}
      data-instance={number}
    >
      <button
        type="button"
        ref={title}
        className="title"
        title={titleOf(instance)}
        onClick={() => choose(number)}
        onKeyDown={(event) => event.key === "Delete" && command("remove", number)}
      >
        <span>{titleOf(instance)}</span>
      </button>
      <Jacks ports={ports} owner={titleOf(instance)} />
      <div className="foot">
        <span>
          {ports.some((port) => port.type === "midi" && port.direction === "input") && <MidiLight instance={number} />}
        </span>
        <Footswitch instance={instance} />
        {problem ? <strong>{problem}</strong> : <Load instance={instance} />}
      </div>
    </div>
  );
}

export function ExternalPorts({ data: { title, ports } }: NodeProps<ExternalNode>): ReactElement {
  return (
    <div className="wall">
      <h2>{title}</h2>
      <Jacks ports={ports} owner="" />
    </div>
  );
}
