import type { ReactElement } from "react";
import { quickCommand } from "../host/actions";
import { keyOf, useHost } from "../host/store";
import type { InstanceInfo, Range } from "../host/types";

const PITCH_WHEEL = 131;

interface Props {
  details: InstanceInfo;
  symbol: string;
  label: string;
  range: Range;
  editing: boolean;
}

/**
 * Shows the MIDI controller mapped to a control. While `editing`, it is a button that learns or removes the mapping.
 */
export function Learn({ details, symbol, label, range, editing }: Props): ReactElement | null {
  const waiting = useHost((state) => state.learning === keyOf(details.instance, symbol));
  const mapping = details.midi_mappings.find((each) => each.symbol === symbol);
  const source =
    mapping?.note !== undefined
      ? `Note ${mapping.note}`
      : mapping?.controller === PITCH_WHEEL
        ? "Wheel"
        : `CC ${mapping?.controller}`;
  if (!editing) {
    return mapping ? (
      <small className="learn" title={`Channel ${mapping.channel + 1}`}>
        {source}
      </small>
    ) : null;
  }
  const low = range.minimum ?? Math.min(0, (range.maximum ?? 1) - 1);
  const high = range.maximum ?? Math.max(low + 1, 2 * (range.default ?? 0));
  return (
    <button
      type="button"
      className="learn"
      aria-pressed={waiting}
      aria-label={`${mapping || waiting ? "Forget" : "Learn"} ${label}`}
      onClick={() =>
        mapping || waiting
          ? quickCommand("midi_unmap", details.instance, symbol)
          : quickCommand("midi_learn", details.instance, symbol, low, high)
      }
    >
      {waiting ? "Move it…" : mapping ? `${source} ×` : "Learn"}
    </button>
  );
}
