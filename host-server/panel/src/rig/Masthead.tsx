import { type ReactElement, useEffect } from "react";
import { command } from "../host/actions";
import { lastPartOf, saveBoard } from "../host/questions";
import { RIG, type Status } from "../host/types";
import { setControl } from "../host/values";

export const VIEWS = ["Chain", "Cables", "Stage"] as const;

export type View = (typeof VIEWS)[number];

function undoByKeyboard(event: KeyboardEvent): void {
  if (
    (event.ctrlKey || event.metaKey) &&
    event.key.toLowerCase() === "z" &&
    !(event.target instanceof HTMLInputElement)
  ) {
    command(event.shiftKey ? "redo" : "undo");
  }
}

export function Masthead({ status, view, onOpen }: { status: Status; view: View; onOpen: () => void }): ReactElement {
  useEffect(() => {
    addEventListener("keydown", undoByKeyboard);
    return () => removeEventListener("keydown", undoByKeyboard);
  }, []);
  return (
    <header className="masthead">
      <img src="icon.svg" alt="pedalhost" />
      <button type="button" className="current" aria-label="Your rig" onClick={onOpen}>
        <span>☰</span> <b>{lastPartOf(status.board) || "New board"}</b> {status.snapshot}
      </button>
      <div className="edits">
        <button type="button" className={status.unsaved ? "primary" : ""} onClick={saveBoard}>
          {status.unsaved ? "● Save" : "Save"}
        </button>
        <button
          type="button"
          aria-label="Undo"
          title="Undo"
          disabled={!status.can_undo}
          onClick={() => command("undo")}
        >
          ↶
        </button>
        <button
          type="button"
          aria-label="Redo"
          title="Redo"
          disabled={!status.can_redo}
          onClick={() => command("redo")}
        >
          ↷
        </button>
      </div>
      <nav aria-label="Views">
        {VIEWS.map((name) => (
          <button
            type="button"
            key={name}
            aria-pressed={view === name}
            onClick={() => location.replace(`#${name.toLowerCase()}`)}
          >
            {name}
          </button>
        ))}
        <button type="button" onClick={() => setControl(RIG, ":tuner", 1)}>
          Tuner
        </button>
      </nav>
    </header>
  );
}
