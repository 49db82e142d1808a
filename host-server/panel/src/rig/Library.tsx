import { type FormEvent, type ReactElement, useState } from "react";
import { Dialog } from "../Dialog";
import { command } from "../host/actions";
import { useHost } from "../host/store";
import type { Status } from "../host/types";

export function boardName(status: Status): string {
  return status.board.split("/").pop() ?? "";
}

interface SaveProps {
  what: string;
  initial: string;
  taken: string[];
  pattern?: string;
  onSave: (name: string) => void;
}

function Save({ what, initial, taken, pattern, onSave }: SaveProps): ReactElement {
  const [name, setName] = useState(initial);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    onSave(name.trim());
  };
  return (
    <form className="row" onSubmit={submit}>
      <input
        aria-label={`${what} name`}
        placeholder={`${what} name`}
        title={pattern && "A name without a slash, and no dot at its start"}
        required
        pattern={pattern}
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <button type="submit" className="primary">
        {taken.includes(name.trim()) ? "Replace" : "Save"}
      </button>
    </form>
  );
}

export function Library({ status, onClose }: { status: Status; onClose: () => void }): ReactElement {
  const boards = useHost((state) => state.boards);
  const snapshots = useHost((state) => state.snapshots).map((snapshot) => snapshot.name);
  const [confirming, setConfirming] = useState("");
  const andClose = (name: string, ...words: string[]): void => {
    onClose();
    command(name, ...words);
  };
  return (
    <Dialog title="Boards and snapshots" onClose={onClose}>
      <div className="sheet library">
        <section aria-label="Boards">
          <h3>Boards</h3>
          <Save
            what="Board"
            initial={boardName(status)}
            taken={boards.map((board) => board.name)}
            pattern="\s*[^.\/\s][^\/]*"
            onSave={async (name) => (await command("board_save", `${status.boards_folder}/${name}`)) && onClose()}
          />
          {boards.map(({ name, path }) => (
            <button
              type="button"
              key={path}
              className="entry"
              aria-pressed={path === status.board}
              onClick={() =>
                confirming === path || status.instances.length === 0
                  ? andClose("board_load", path, "partial")
                  : setConfirming(path)
              }
            >
              {confirming === path ? `Load ${name}, and drop what is not saved?` : name}
            </button>
          ))}
        </section>
        <section aria-label="Snapshots">
          <h3>Snapshots of this board</h3>
          <Save what="Snapshot" initial="" taken={snapshots} onSave={(name) => command("snapshot_save", name)} />
          {snapshots.map((name) => (
            <div key={name} className="row">
              <button
                type="button"
                className="entry"
                aria-pressed={name === status.snapshot}
                onClick={() => andClose("snapshot_load", name)}
              >
                {name}
              </button>
              <button type="button" aria-label={`Remove ${name}`} onClick={() => command("snapshot_remove", name)}>
                ×
              </button>
            </div>
          ))}
          <p className="quiet">They are stored when the board is saved.</p>
        </section>
      </div>
    </Dialog>
  );
}
