import type { ReactElement } from "react";
import { labelOf } from "../board/names";
import { NumberField } from "../controls/Field";
import { Dialog } from "../Dialog";
import { command } from "../host/actions";
import { useHost } from "../host/store";
import { RIG, type Status } from "../host/types";
import { setControl } from "../host/values";

const IN_TUNE_CENTS = 2;
const MARKS = [-50, -40, -30, -20, -10, 0, 10, 20, 30, 40, 50];

/** Shows the tuner while it is on, whoever has turned it on. A cent is a degree on its dial. */
export function Tuner({ status }: { status: Status }): ReactElement {
  const pitch = useHost((state) => state.pitch);
  const { tuner_input, tuner_reference } = status.rig;
  const inputs = useHost((state) => state.ports)
    .filter(({ type, direction, name }) => type === "audio" && direction === "output" && !/^(effect_|mod-)/.test(name))
    .map(({ name }) => name);
  const off = (): Promise<void> => setControl(RIG, ":tuner", 0);
  const cents = Math.round(pitch?.cents ?? 0);
  return (
    <Dialog title="Tuner" onClose={off}>
      <button
        type="button"
        className={`tuner ${pitch && Math.abs(pitch.cents) <= IN_TUNE_CENTS ? "in-tune" : ""}`}
        onClick={off}
      >
        <svg viewBox="-90 -110 180 82" aria-hidden="true">
          {MARKS.map((mark) => (
            <line key={mark} y1="-106" y2={mark === 0 ? -88 : -97} transform={`rotate(${mark})`} />
          ))}
          {pitch && <line className="needle" y1="-100" y2="-36" style={{ rotate: `${pitch.cents}deg` }} />}
        </svg>
        <output aria-label="Note">{pitch?.note.replace("#", "♯") ?? "–"}</output>
        <span>{pitch ? `${cents > 0 ? "+" : ""}${cents} cents · ${pitch.hertz.toFixed(1)} Hz` : "Play a string"}</span>
        <small>The output is muted. Tap to play on.</small>
      </button>
      <div className="row">
        <select
          aria-label="The tuner's input"
          value={tuner_input}
          onChange={({ target }) => command("tuner_input", target.value)}
        >
          {[...new Set([...inputs, tuner_input])].map((name) => (
            <option key={name} value={name}>
              {labelOf(name)}
            </option>
          ))}
        </select>
        <NumberField
          label="Reference pitch"
          shown={`A = ${tuner_reference} Hz`}
          value={tuner_reference}
          onCommit={(hertz) => setControl(RIG, ":tuner_reference", hertz)}
        />
      </div>
    </Dialog>
  );
}
