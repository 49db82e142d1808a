import type { ReactElement } from "react";
import { titleOf } from "../board/names";
import { Learn } from "../controls/Learn";
import { useHost } from "../host/store";
import { RIG, type Status } from "../host/types";

const BUTTON = { minimum: 0, maximum: 1 };
const RIG_CONTROLS = [
  { symbol: ":next_board", label: "Next board", range: BUTTON },
  { symbol: ":previous_board", label: "Previous board", range: BUTTON },
  { symbol: ":next_snapshot", label: "Next snapshot", range: BUTTON },
  { symbol: ":previous_snapshot", label: "Previous snapshot", range: BUTTON },
  { symbol: ":tap", label: "Tap tempo", range: BUTTON },
  { symbol: ":tuner", label: "Tuner", range: BUTTON },
  { symbol: ":mute", label: "Mute", range: BUTTON },
  { symbol: ":volume", label: "Volume", range: { minimum: -60, maximum: 0, unit: "dB" } },
  { symbol: ":panic", label: "Panic", range: BUTTON },
];

export function Mappings({ status }: { status: Status }): ReactElement {
  const ofBoard = useHost((state) => state.mappings).filter(
    ({ instance, symbol }) => instance !== RIG || !RIG_CONTROLS.some((control) => control.symbol === symbol),
  );
  return (
    <>
      <h3>This board</h3>
      {ofBoard.map(({ instance, symbol, name, minimum, maximum, mode }) => {
        const pedal = status.instances.find((each) => each.instance === instance);
        const label = [pedal && titleOf(pedal), name].filter(Boolean).join(": ");
        return (
          <p key={`${instance} ${symbol}`} className="line">
            <span>
              {label} <small>{mode}</small>
            </span>
            <Learn instance={instance} symbol={symbol} label={label} range={{ minimum, maximum }} />
          </p>
        );
      })}
      {ofBoard.length === 0 && <p className="quiet">Open a pedal to give it a footswitch or a knob.</p>}
      <h3>The rig, on every board</h3>
      {RIG_CONTROLS.map((control) => (
        <p key={control.symbol} className="line">
          <span>{control.label}</span>
          <Learn instance={RIG} offer="Learn" {...control} />
        </p>
      ))}
    </>
  );
}
