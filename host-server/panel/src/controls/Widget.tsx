import type { ReactElement } from "react";
import { ValueField } from "./Field";
import { type ControlProps, Knob } from "./Knob";
import { has, isBounded } from "./scale";

function List({ label, range, value, onChange }: ControlProps): ReactElement {
  const points = range.scale_points ?? [];
  const current = points.filter((point) => point.value <= value).pop() ?? points[0];
  return (
    <select aria-label={label} value={current?.value} onChange={(event) => onChange(Number(event.target.value))}>
      {points.map((point) => (
        <option key={`${point.value} ${point.label}`} value={point.value}>
          {point.label}
        </option>
      ))}
    </select>
  );
}

/** Shows a button, switch, list or knob with a number field, depending on the control's hints and bounds. */
export function Widget(control: ControlProps): ReactElement {
  const { label, range, value, onChange } = control;
  const [low, high] = [range.minimum ?? 0, range.maximum ?? 1];
  if (has(range, "trigger")) {
    return (
      <button
        type="button"
        className="trigger"
        aria-label={label}
        onClick={() => onChange(range.default === high ? low : high)}
      />
    );
  }
  if (has(range, "toggled")) {
    const on = value > (low + high) / 2;
    return (
      <button
        type="button"
        className="switch"
        role="switch"
        aria-label={label}
        aria-checked={on}
        onClick={() => onChange(on ? low : high)}
      />
    );
  }
  if (has(range, "enumeration") && range.scale_points?.length) {
    return <List {...control} />;
  }
  return (
    <>
      {isBounded(range) && <Knob {...control} />}
      <ValueField {...control} label={`${label}, as a number`} />
    </>
  );
}
