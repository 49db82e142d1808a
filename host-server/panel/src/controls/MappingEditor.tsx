import { type ReactElement, useEffect } from "react";
import { Dialog } from "../Dialog";
import { command } from "../host/actions";
import { keyOf, type MappedControl, useHost } from "../host/store";
import type { Mapping } from "../host/types";
import { ValueField } from "./Field";
import { sourceOf, useMapping } from "./Learn";

const SMOOTH_MILLIS = 50;
const SWITCH_MODES = [
  ["toggle", "Toggle", "Each press flips it"],
  ["momentary", "Momentary", "On while held"],
  ["absolute", "Follow", "For a switch that latches"],
];
const KNOB_MODES = [
  ["absolute", "Follow", "For a knob or a pedal"],
  ["toggle", "Toggle", "Each press flips between the ends"],
  ["momentary", "Momentary", "At the far end while held"],
  ["relative", "Relative", "For an endless encoder"],
];

function learn({ instance, symbol, range }: MappedControl, how: "midi_learn" | "midi_learn_any"): void {
  const low = range.minimum ?? Math.min(0, (range.maximum ?? 1) - 1);
  const high = range.maximum ?? Math.max(low + 1, 2 * (range.default ?? 0));
  useHost.setState({ skipped: "" });
  command(how, instance, symbol, low, high);
}

function Options({ control, mapping }: { control: MappedControl; mapping: Mapping }): ReactElement {
  const set = (name: string, value: string | number | boolean): Promise<boolean> =>
    command(name, control.instance, control.symbol, value);
  const span = (minimum: number, maximum: number): Promise<boolean> =>
    command(
      mapping.note === undefined ? "midi_map" : "midi_map_note",
      control.instance,
      control.symbol,
      mapping.channel,
      mapping.note ?? mapping.controller ?? 0,
      minimum,
      maximum,
    );
  const option = (label: string, name: string, on: boolean, next: number | boolean = !on): ReactElement => (
    <button type="button" aria-pressed={on} onClick={() => set(name, next)}>
      {label}
    </button>
  );
  return (
    <>
      <div className="choices modes">
        {(mapping.switch ? SWITCH_MODES : KNOB_MODES).map(([mode = "", name, use]) => (
          <button type="button" key={mode} aria-pressed={mapping.mode === mode} onClick={() => set("midi_mode", mode)}>
            {name} <small>{use}</small>
          </button>
        ))}
      </div>
      {!mapping.switch && (
        <div className="row">
          From
          <ValueField
            label="From"
            range={control.range}
            value={mapping.minimum}
            onChange={(value) => span(value, mapping.maximum)}
          />
          to
          <ValueField
            label="To"
            range={control.range}
            value={mapping.maximum}
            onChange={(value) => span(mapping.minimum, value)}
          />
        </div>
      )}
      <div className="tools">
        {option("Reverse", "midi_reverse", mapping.reverse)}
        {!mapping.switch && option("Smooth", "midi_smooth", mapping.smooth > 0, mapping.smooth > 0 ? 0 : SMOOTH_MILLIS)}
        {!mapping.switch && option("Pick up", "midi_pickup", mapping.pickup)}
      </div>
    </>
  );
}

/** Learns a control's MIDI source if it has none, and then offers its mode and range. */
export function MappingEditor({ control }: { control: MappedControl }): ReactElement {
  const { instance, symbol } = control;
  const mapping = useMapping(instance, symbol);
  const skipped = useHost((state) => state.skipped);
  useEffect(() => {
    if (
      !useHost
        .getState()
        .mappings.some((each) => keyOf(each.instance, each.symbol) === keyOf(control.instance, control.symbol))
    ) {
      learn(control, "midi_learn");
    }
  }, [control]);
  const close = (unmap: boolean): void => {
    useHost.setState({ mapped: null });
    if (unmap) {
      command("midi_unmap", instance, symbol);
    }
  };
  return (
    <Dialog title={control.label} small onClose={() => close(useHost.getState().learning === keyOf(instance, symbol))}>
      {mapping ? (
        <>
          <p className="source">
            {sourceOf(mapping)} <small>on channel {mapping.channel + 1}</small>
          </p>
          <Options control={control} mapping={mapping} />
          <div className="tools">
            <button type="button" onClick={() => learn(control, "midi_learn")}>
              Learn again
            </button>
            <button type="button" onClick={() => close(true)}>
              Forget
            </button>
          </div>
        </>
      ) : (
        <>
          <p className="source">Press the footswitch, or move the knob…</p>
          {skipped && <p className="trouble">Not taken: {skipped}.</p>}
          {/note|in use/.test(skipped) && (
            <button type="button" onClick={() => learn(control, "midi_learn_any")}>
              Take it the next time
            </button>
          )}
        </>
      )}
    </Dialog>
  );
}
