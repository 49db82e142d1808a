import { type ReactElement, useState } from "react";
import { formatOf, hueStyleOf, titleOf } from "../board/names";
import { command } from "../host/actions";
import { keyOf, useHost } from "../host/store";
import { choose } from "../host/sync";
import type { InstanceInfo } from "../host/types";
import { setControl } from "../host/values";
import { MidiLight } from "../rig/MidiLight";
import { Controls } from "./Controls";
import { Footswitch } from "./Footswitch";
import { Keyboard } from "./Keyboard";
import { Learn } from "./Learn";
import { Settings } from "./Settings";

const CHANNELS = Array.from({ length: 16 }, (_, channel) => channel);

function Presets({ details }: { details: InstanceInfo }): ReactElement {
  const [last, setLast] = useState("");
  const load = async (uri: string): Promise<void> =>
    setLast((await command("preset_load", details.instance, uri)) ? uri : "");
  const current = details.presets.find(({ uri }) => uri === (details.program || last));
  // The placeholder always stays selected, so that choosing the current preset again still fires a change.
  return (
    <select aria-label="Preset" value="" onChange={(event) => load(event.target.value)}>
      <option value="" hidden>
        {current?.label ?? "Presets"}
      </option>
      {details.presets.map(({ uri, label }) => (
        <option key={uri} value={uri}>
          {label}
        </option>
      ))}
    </select>
  );
}

function Channel({ instance }: { instance: number }): ReactElement {
  const current = useHost((state) => state.values[keyOf(instance, ":channel")] ?? -1);
  return (
    <div className="row">
      <span className="name">
        <MidiLight instance={instance} /> MIDI
      </span>
      <select
        aria-label="MIDI channel"
        value={current}
        onChange={(event) => setControl(instance, ":channel", Number(event.target.value))}
      >
        <option value={-1}>All channels</option>
        {CHANNELS.map((channel) => (
          <option key={channel} value={channel}>
            Channel {channel + 1}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Inspector({ details }: { details: InstanceInfo }): ReactElement {
  const [editing, setEditing] = useState(false);
  const [removing, setRemoving] = useState(false);
  const { instance, health } = details;
  const takesAudio = details.ports.some((port) => port.type === "audio" && port.direction === "input");
  const playable = details.midi_channel !== null && (details.category === "Instrument" || !takesAudio);
  return (
    <aside className="inspector" style={hueStyleOf(details)} aria-label="Controls">
      <header>
        <Footswitch instance={details} />
        <div>
          <h2>{titleOf(details)}</h2>
          <small>
            {[details.display_name && details.name, details.author, formatOf(details), `no. ${instance}`]
              .filter(Boolean)
              .join(" · ")}
          </small>
        </div>
        <Learn details={details} symbol=":bypass" label="Bypass" range={{ minimum: 0, maximum: 1 }} editing={editing} />
        <button type="button" aria-label="Close the controls" onClick={() => choose(null)}>
          ×
        </button>
      </header>
      <div className="body">
        {health.cause && (
          <p className="trouble">
            It {health.cause}.{" "}
            {health.stopped ? "It stays bypassed; switch it on to try again." : "It has been started afresh."}
          </p>
        )}
        <div className="tools">
          {details.presets.length > 0 && <Presets details={details} />}
          {!details.active && (
            <button type="button" onClick={() => command("activate", instance, true)}>
              Activate
            </button>
          )}
          <button type="button" aria-pressed={editing} onClick={() => setEditing(!editing)}>
            MIDI learn
          </button>
          {details.has_window && (
            <button
              type="button"
              aria-pressed={details.window_open}
              title="Its own window, on the host's screen"
              onClick={() => command(details.window_open ? "hide_external_ui" : "show_external_ui", instance)}
            >
              Window
            </button>
          )}
          <button
            type="button"
            aria-pressed={details.process !== null}
            disabled={details.isolation === "all"}
            title="In a process of its own, it cannot stop the other pedals"
            onClick={() => command("isolate", instance, details.process === null)}
          >
            Isolate
          </button>
          <button
            type="button"
            className={removing ? "danger" : ""}
            onBlur={() => setRemoving(false)}
            onClick={() => (removing ? command("remove", instance) : setRemoving(true))}
          >
            {removing ? "Remove it?" : "Remove"}
          </button>
        </div>
        {playable && <Keyboard instance={instance} />}
        <Settings details={details} />
        <Controls details={details} editing={editing} />
        {details.midi_channel !== null && <Channel instance={instance} />}
      </div>
    </aside>
  );
}
