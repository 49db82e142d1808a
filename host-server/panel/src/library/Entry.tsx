import { type ReactElement, type ReactNode, useState } from "react";

interface Props {
  name: string;
  note?: ReactNode;
  current?: boolean;
  onChoose?: () => void;
  /** Moves the entry by a place. A direction that is missing is the list's end. */
  moves?: { up?: () => void; down?: () => void };
  actions: Record<string, () => unknown>;
  children?: ReactNode;
}

/** A row of a list, whose further actions unfold below it. */
export function Entry({ name, note, current, onChoose, moves, actions, children }: Props): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <li className="entry">
      <div className="row">
        <button type="button" className="main" aria-pressed={current} onClick={onChoose ?? (() => setOpen(!open))}>
          {name} {note && <small>{note}</small>}
        </button>
        {moves && (
          <>
            <button type="button" aria-label={`Move ${name} up`} disabled={!moves.up} onClick={moves.up}>
              ↑
            </button>
            <button type="button" aria-label={`Move ${name} down`} disabled={!moves.down} onClick={moves.down}>
              ↓
            </button>
          </>
        )}
        <button type="button" aria-label={`More for ${name}`} aria-expanded={open} onClick={() => setOpen(!open)}>
          ⋯
        </button>
      </div>
      {open && children}
      {open && (
        <div className="tools">
          {Object.entries(actions).map(([label, action]) => (
            <button type="button" key={label} onClick={action}>
              {label}
            </button>
          ))}
        </div>
      )}
    </li>
  );
}

export function movesOf(index: number, count: number, moveTo: (position: number) => unknown): Props["moves"] {
  return {
    up: index > 0 ? () => moveTo(index - 1) : undefined,
    down: index < count - 1 ? () => moveTo(index + 1) : undefined,
  };
}
