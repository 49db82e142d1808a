import { type KeyboardEvent, type PointerEvent, type ReactElement, useRef } from "react";
import type { Range } from "../host/types";
import { denormalize, formatValue, normalize, stepped } from "./scale";

const PIXELS_PER_RANGE = 200;

/** A finger must move this far sideways before the knob turns. */
const TOUCH_SLOP = 10;
const SWEEP_DEGREES = 270;
const STEPS: Record<string, number> = {
  ArrowUp: 0.01,
  ArrowRight: 0.01,
  ArrowDown: -0.01,
  ArrowLeft: -0.01,
  PageUp: 0.1,
  PageDown: -0.1,
  Home: -1,
  End: 1,
};

export interface ControlProps {
  label: string;
  range: Range;
  value: number;
  onChange: (value: number) => void;
}

/** A mouse turns a knob upwards and to the right. A finger turns it only sideways, so that a swipe up or down scrolls. */
const pixelsOf = (event: PointerEvent): number => event.clientX - (event.pointerType === "touch" ? 0 : event.clientY);

export function Knob({ label, range, value, onChange }: ControlProps): ReactElement {
  const drag = useRef<{ position: number; pixels: number; waitsAtY?: number } | null>(null);
  const position = normalize(range, value);
  const origin = range.minimum === -(range.maximum ?? 1) ? 0.5 : 0;

  const onPointerMove = (event: PointerEvent): void => {
    const pixels = pixelsOf(event);
    if (drag.current?.waitsAtY !== undefined) {
      const sideways = Math.abs(pixels - drag.current.pixels);
      if (sideways > Math.max(TOUCH_SLOP, Math.abs(event.clientY - drag.current.waitsAtY))) {
        drag.current = { pixels, position };
      }
    } else if (drag.current) {
      const moved = ((pixels - drag.current.pixels) / PIXELS_PER_RANGE) * (event.shiftKey ? 0.1 : 1);
      drag.current = { pixels, position: Math.min(1, Math.max(0, drag.current.position + moved)) };
      onChange(denormalize(range, drag.current.position));
    }
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (step) {
      event.preventDefault();
      onChange(stepped(range, value, event.shiftKey ? step / 10 : step));
    }
  };
  return (
    <div
      className="knob"
      role="slider"
      tabIndex={0}
      aria-label={label}
      aria-valuemin={range.minimum ?? 0}
      aria-valuemax={range.maximum ?? 1}
      aria-valuenow={value}
      aria-valuetext={formatValue(range, value)}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.current = {
          position,
          pixels: pixelsOf(event),
          waitsAtY: event.pointerType === "touch" ? event.clientY : undefined,
        };
      }}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => {
        drag.current = null;
      }}
      onDoubleClick={() => onChange(range.default ?? 0)}
      onKeyDown={onKeyDown}
    >
      <svg viewBox="-32 -32 64 64" aria-hidden="true">
        <g transform="rotate(135)">
          <circle className="track" r="28" pathLength={360} strokeDasharray={`${SWEEP_DEGREES} 360`} />
          <circle
            className="lit"
            r="28"
            pathLength={360}
            strokeDasharray={`${Math.abs(position - origin) * SWEEP_DEGREES} 360`}
            strokeDashoffset={-Math.min(position, origin) * SWEEP_DEGREES}
          />
          <circle className="cap" r="21" />
          <line x1="8" x2="19" transform={`rotate(${position * SWEEP_DEGREES})`} />
        </g>
      </svg>
    </div>
  );
}
