import { type ReactElement, useEffect, useRef, useState } from "react";
import { useHost } from "../host/store";

const GLOW_MILLIS = 250;

/** Shows a light that flashes when MIDI reaches an instance or, if none is given, the host's own MIDI input. */
export function MidiLight({ instance }: { instance?: number }): ReactElement {
  const count = useHost(({ meters }) =>
    instance === undefined ? meters?.host_midi_events : meters?.midi_events[instance],
  );
  const before = useRef(count);
  const [lit, setLit] = useState(false);
  useEffect(() => {
    setLit(count !== undefined && before.current !== undefined && count > before.current);
    before.current = count;
    const timer = setTimeout(() => setLit(false), GLOW_MILLIS);
    return () => clearTimeout(timer);
  }, [count]);
  return <i className={`light ${lit ? "lit" : ""}`} title="MIDI activity" />;
}
