import type { ReactElement } from "react";
import { NumberField } from "../controls/Field";
import { command, quickCommand } from "../host/actions";
import { keyOf, useHost } from "../host/store";
import { RIG, type Status } from "../host/types";
import { setControl } from "../host/values";
import { MidiLight } from "./MidiLight";

const MIN_DECIBELS = -60;

function Levels({ side, title }: { side: string; title: string }): ReactElement {
  const levels = useHost((state) => state.meters?.levels)?.filter((level) => level.side === side) ?? [];
  return (
    <div className="levels">
      <small>{title}</small>
      <div>
        {levels.map(({ port, peak }, index) => (
          <meter
            key={port}
            aria-label={`${title}put ${index + 1}`}
            min={MIN_DECIBELS}
            max={0}
            low={-9}
            high={-0.5}
            optimum={MIN_DECIBELS}
            value={Math.max(MIN_DECIBELS, 20 * Math.log10(peak ?? 1))}
          />
        ))}
      </div>
    </div>
  );
}

/** The rig's volume. It has buttons and no slider, which a stray touch could throw to full. */
function Volume(): ReactElement {
  const volume = useHost((state) => state.values[keyOf(RIG, ":volume")] ?? 0);
  const muted = useHost((state) => (state.values[keyOf(RIG, ":mute")] ?? 0) > 0.5);
  const set = (decibels: number): Promise<void> => setControl(RIG, ":volume", decibels);
  return (
    <div className="volume">
      <button type="button" aria-label="Softer" onClick={() => set(Math.round(volume) - 1)}>
        −
      </button>
      <NumberField label="Volume" shown={`${Number(volume.toFixed(1))} dB`} value={volume} onCommit={set} />
      <button type="button" aria-label="Louder" onClick={() => set(Math.round(volume) + 1)}>
        +
      </button>
      <button
        type="button"
        className={muted ? "danger" : ""}
        role="switch"
        aria-checked={muted}
        onClick={() => setControl(RIG, ":mute", Number(!muted))}
      >
        {muted ? "Muted" : "Mute"}
      </button>
    </div>
  );
}

/** A button that ends every note. */
export function Panic(): ReactElement {
  return (
    <button type="button" className="tap panic" title="End every note" onClick={() => quickCommand("panic")}>
      Panic
    </button>
  );
}

/** A tap-tempo button. It fires on the press and not the release, because a player keeps time with the press. */
export function Tap({ children }: { children: string }): ReactElement {
  const tap = (): Promise<boolean> => quickCommand("tempo_tap");
  return (
    <button type="button" className="tap" onPointerDown={tap} onClick={(event) => event.detail === 0 && tap()}>
      {children}
    </button>
  );
}

export function RigBar({ status, onOpen }: { status: Status; onOpen: () => void }): ReactElement {
  const { rolling, beats_per_bar, bpm, sync } = status.transport;
  return (
    <footer className="rig">
      <Levels side="capture" title="In" />
      <Levels side="playback" title="Out" />
      <Volume />
      <div className="tempo">
        <button
          type="button"
          aria-label="Transport"
          aria-pressed={rolling}
          onClick={() => command("transport", !rolling, beats_per_bar, bpm)}
        >
          {rolling ? "■" : "▶"}
        </button>
        <NumberField
          label="Tempo"
          shown={`${Number(bpm.toFixed(1))} ${sync === "none" ? "bpm" : sync}`}
          value={bpm}
          onCommit={(tempo) => quickCommand("set_bpm", tempo)}
        />
        <Tap>Tap</Tap>
        <Panic />
      </div>
      <button type="button" className="health" onClick={onOpen}>
        <span>
          <MidiLight /> MIDI
        </span>
        <span>
          DSP <b>{Math.round(status.cpu_load)}%</b>
        </span>
        <span className={status.xruns > 0 ? "warn" : ""}>
          Xruns <b>{status.xruns}</b>
        </span>
      </button>
    </footer>
  );
}
