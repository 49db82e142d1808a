import { type ReactElement, useEffect, useRef, useState } from "react";
import { quickCommand } from "../host/actions";
import { keyOf, useHost } from "../host/store";

const NAMES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
const KEYS = 17;
const NOTE_ON = 0x90;
const NOTE_OFF = 0x80;
const VELOCITY = 100;

function Key({ instance, channel, note }: { instance: number; channel: number; note: number }): ReactElement {
  const [down, setDown] = useState(false);
  const release = useRef<(() => void) | null>(null);
  const noteOff = (): void => {
    release.current?.();
    release.current = null;
    setDown(false);
  };
  const noteOn = (): void => {
    if (!release.current) {
      quickCommand("midi_send", instance, NOTE_ON | channel, note, VELOCITY);
      release.current = () => quickCommand("midi_send", instance, NOTE_OFF | channel, note, 0);
      setDown(true);
    }
  };
  // Sends the note-off if the key is unmounted while it is held, so that the note does not hang.
  useEffect(() => () => release.current?.(), []);
  const name = NAMES[note % 12] ?? "";
  return (
    <button
      type="button"
      className={name.length > 1 ? "black" : "white"}
      aria-label={`${name}${Math.floor(note / 12) - 1}`}
      aria-pressed={down}
      onPointerDown={noteOn}
      onPointerUp={noteOff}
      onPointerLeave={noteOff}
      onKeyDown={({ key }) => (key === " " || key === "Enter") && noteOn()}
      onKeyUp={noteOff}
      onBlur={noteOff}
      onContextMenu={(event) => event.preventDefault()}
    >
      {note % 12 === 0 && `C${note / 12 - 1}`}
    </button>
  );
}

export function Keyboard({ instance }: { instance: number }): ReactElement {
  const [lowest, setLowest] = useState(60);
  const channel = useHost((state) => Math.max(0, state.values[keyOf(instance, ":channel")] ?? 0));
  return (
    <div className="keyboard">
      <button type="button" aria-label="An octave down" disabled={lowest <= 12} onClick={() => setLowest(lowest - 12)}>
        ‹
      </button>
      <div className="keys">
        {Array.from({ length: KEYS }, (_, step) => lowest + step).map((note) => (
          <Key key={note} instance={instance} channel={channel} note={note} />
        ))}
      </div>
      <button type="button" aria-label="An octave up" disabled={lowest >= 96} onClick={() => setLowest(lowest + 12)}>
        ›
      </button>
    </div>
  );
}
