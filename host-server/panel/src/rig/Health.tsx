import type { ReactElement } from "react";
import { titleOf } from "../board/names";
import { Dialog } from "../Dialog";
import { useHost } from "../host/store";
import type { Status } from "../host/types";
import { Load } from "./Load";
import { Problems } from "./Problems";

export function Health({ status, onClose }: { status: Status; onClose: () => void }): ReactElement {
  const notices = useHost((state) => state.notices);
  return (
    <Dialog title="The rig" onClose={onClose}>
      <div className="sheet">
        <p>
          {status.sample_rate / 1000} kHz, {status.period} frames (
          {((1000 * status.period) / status.sample_rate).toFixed(1)} ms), {status.engine} engine, {status.xruns} xruns.
        </p>
        <p>
          {status.card && `Sound card: ${status.card}. `}
          {status.round_trip_ms.toFixed(1)} ms from input to output.
        </p>
        {status.absent_ports.length > 0 && <p className="trouble">Waiting for {status.absent_ports.join(", ")}.</p>}
        <Problems problems={status.problems} />
        <h3>DSP load</h3>
        {status.instances.map((instance) => (
          <p key={instance.instance} className="line">
            <span>
              {titleOf(instance)} {instance.health.cause && <span className="warn">{instance.health.cause}</span>}
            </span>
            <Load instance={instance} />
          </p>
        ))}
        <h3>Faults and refusals</h3>
        {notices.map(({ id, time, text }) => (
          <p key={id} className="line">
            <span>{text}</span>
            <small>{time.toLocaleTimeString()}</small>
          </p>
        ))}
        {notices.length === 0 && <p className="quiet">None since this page was opened.</p>}
      </div>
    </Dialog>
  );
}
