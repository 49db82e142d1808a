import { type KeyboardEvent, type PointerEvent, type ReactElement, useRef, useState } from "react";
import { hueStyleOf, titleOf, troubleOf } from "../board/names";
import { Footswitch, useBypassed } from "../controls/Footswitch";
import { command } from "../host/actions";
import { useHost } from "../host/store";
import { choose } from "../host/sync";
import type { Instance } from "../host/types";

const ARROWS: Record<string, number> = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };
const SCROLL_MARGIN = 48;

interface Props {
  instance: Instance;
  step: number;
  onHover: (step: number | null) => void;
  onDrop: (step: number) => void;
}

function stepAt({ clientX, clientY }: PointerEvent): number | null {
  const step = document.elementsFromPoint(clientX, clientY).find((each) => each.hasAttribute("data-step"));
  return step ? Number(step.getAttribute("data-step")) : null;
}

/** Scrolls the chain while a drag is near its top or bottom, and returns how far it is scrolled. */
function scrollFor(event: PointerEvent): number {
  const chain = event.currentTarget.closest(".chain");
  const { top = 0, bottom = 0 } = chain?.getBoundingClientRect() ?? {};
  chain?.scrollBy(
    0,
    12 * (Number(event.clientY > bottom - SCROLL_MARGIN) - Number(event.clientY < top + SCROLL_MARGIN)),
  );
  return chain?.scrollTop ?? 0;
}

/** One pedal of the chain. Its grip drags it, so that a swipe anywhere else scrolls. */
export function Card({ instance, step, onHover, onDrop }: Props): ReactElement {
  const number = instance.instance;
  const chosen = useHost((state) => state.chosen === number);
  const trouble = useHost((state) => troubleOf(instance, state.status?.problems ?? []));
  const bypassed = useBypassed(number);
  const start = useRef({ x: 0, y: 0 });
  const [shift, setShift] = useState<{ x: number; y: number } | null>(null);
  const title = titleOf(instance);
  const grip = {
    onPointerDown: (event: PointerEvent): void => {
      event.currentTarget.setPointerCapture(event.pointerId);
      start.current = { x: event.clientX, y: event.clientY + scrollFor(event) };
      setShift({ x: 0, y: 0 });
    },
    onPointerMove: (event: PointerEvent): void => {
      if (shift) {
        setShift({ x: event.clientX - start.current.x, y: event.clientY + scrollFor(event) - start.current.y });
        onHover(stepAt(event));
      }
    },
    onPointerUp: (event: PointerEvent): void => onDrop(stepAt(event) ?? step),
    onLostPointerCapture: (): void => {
      setShift(null);
      onHover(null);
    },
    onKeyDown: (event: KeyboardEvent): void => onDrop(step + (ARROWS[event.key] ?? 0)),
  };
  return (
    <div
      className={`card ${chosen ? "chosen" : ""} ${bypassed || instance.health.stopped ? "off" : ""} ${shift ? "lifted" : ""}`}
      style={{ ...hueStyleOf(instance), translate: shift ? `${shift.x}px ${shift.y}px` : undefined }}
      data-instance={number}
    >
      <button type="button" className="grip" aria-label={`Move ${title}`} title="Drag to move" {...grip}>
        ≡
      </button>
      <button
        type="button"
        className="title"
        onClick={() => choose(number)}
        onKeyDown={({ key }) => key === "Delete" && command("chain_remove", number)}
      >
        <b>{title}</b>
        {trouble ? (
          <strong>{trouble}</strong>
        ) : (
          <small>{instance.display_name ? instance.name : instance.category}</small>
        )}
      </button>
      <button
        type="button"
        className="swap"
        aria-label={`Replace ${title}`}
        title="Replace"
        onClick={() => useHost.setState({ adding: { how: "replace", pedal: number } })}
      >
        ⇄
      </button>
      <Footswitch instance={instance} />
    </div>
  );
}
