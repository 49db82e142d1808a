import { type ReactElement, useState } from "react";
import { formatOf, hueStyleOf, instanceOf, titleOf } from "../board/names";
import { command } from "../host/actions";
import { askName } from "../host/questions";
import { keyOf, useHost } from "../host/store";
import { choose } from "../host/sync";
import type { InstanceInfo } from "../host/types";
import { setControl } from "../host/values";
import { MidiLight } from "../rig/MidiLight";
import { Controls } from "./Controls";
import { Footswitch } from "./Footswitch";
import { Keyboard } from "./Keyboard";
import { Learn } from "./Learn";
import { Presets } from "./Presets";
import { Settings } from "./Settings";

const CHANNELS = Array.from({ length: 16 }, (_, channel) => channel);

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
  const problems = useHost((state) => state.status?.problems);
  const { instance, health } = details;
  const takesMidi = useHost((state) =>
    state.ports.some((port) => instanceOf(port.name) === instance && port.type === "midi" && !port.internal),
  );
  const takesAudio = details.ports.some((port) => port.type === "audio" && port.direction === "input");
  const playable = details.midi_channel !== null && (details.category === "Instrument" || !takesAudio);
  const rename = async (): Promise<unknown> => {
    const name = await askName("Name the pedal", titleOf(details));
    return name !== null && command("instance_rename", instance, name === details.name ? "" : name);
  };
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
        <Learn
          instance={instance}
          symbol=":bypass"
          label={`${titleOf(details)}: on and off`}
          range={{ minimum: 0, maximum: 1 }}
          offer="Footswitch"
        />
        <button type="button" aria-label="Close the controls" onClick={() => choose(null)}>
          ×
        </button>
      </header>
      <div className="body">
        {health.cause && !problems?.some((problem) => problem.instance === instance && problem.kind === "plugin") && (
          <p className="trouble">
            It {health.cause}.{" "}
            {health.stopped ? "It stays bypassed; switch it on to try again." : "It has been started afresh."}
          </p>
        )}
        {problems
          ?.filter((problem) => problem.instance === instance)
          .map(({ message }) => (
            <p key={message} className="trouble">
              {message}
            </p>
          ))}
        <Presets details={details} />
        <div className="tools">
          {!details.active && (
            <button type="button" onClick={() => command("activate", instance, true)}>
              Activate
            </button>
          )}
          <button type="button" aria-pressed={editing} onClick={() => setEditing(!editing)}>
            MIDI learn
          </button>
          <button type="button" onClick={rename}>
            Rename
          </button>
          <button type="button" onClick={() => useHost.setState({ adding: { how: "parallel", pedal: instance } })}>
            Parallel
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
          <button type="button" onClick={() => command("chain_remove", instance)}>
            Remove
          </button>
        </div>
        {playable && <Keyboard instance={instance} />}
        <Settings details={details} />
        <Controls details={details} editing={editing} />
        {details.midi_channel !== null && takesMidi && <Channel instance={instance} />}
      </div>
    </aside>
  );
}
