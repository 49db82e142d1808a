import type { ReactElement } from "react";
import { useHost } from "../host/store";
import type { Mapping, Range } from "../host/types";

const PITCH_WHEEL = 131;
const PAIR = 256;
const NRPN = 16_384;

export function sourceOf({ note, controller = 0 }: Mapping): string {
  if (note !== undefined) {
    return `Note ${note}`;
  }
  if (controller >= PAIR) {
    return controller >= NRPN ? `NRPN ${controller - NRPN}` : `CC ${controller - PAIR}, 14 bits`;
  }
  return controller === PITCH_WHEEL ? "Wheel" : `CC ${controller}`;
}

export function useMapping(instance: number, symbol: string): Mapping | undefined {
  return useHost((state) => state.mappings.find((each) => each.instance === instance && each.symbol === symbol));
}

interface Props {
  instance: number;
  symbol: string;
  label: string;
  range: Range;
  /** The button's text while the control has no mapping. Without it, such a control has no button. */
  offer?: string;
}

/** Shows the MIDI source of a control, as a button that opens its mapping. */
export function Learn({ offer, ...control }: Props): ReactElement | null {
  const mapping = useMapping(control.instance, control.symbol);
  if (!mapping && !offer) {
    return null;
  }
  return (
    <button
      type="button"
      className="learn"
      aria-label={`${mapping ? "Mapping of" : "Learn"} ${control.label}`}
      onClick={() => useHost.setState({ mapped: control })}
    >
      {mapping ? sourceOf(mapping) : offer}
    </button>
  );
}
