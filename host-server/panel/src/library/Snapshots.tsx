import { type ReactElement, useState } from "react";
import { command } from "../host/actions";
import { askChoice, askName } from "../host/questions";
import { useHost } from "../host/store";
import type { Status } from "../host/types";
import { Entry, movesOf } from "./Entry";

export function Snapshots({ status }: { status: Status }): ReactElement {
  const names = useHost((state) => state.snapshots).map((snapshot) => snapshot.name);
  const [withFiles, setWithFiles] = useState(false);
  const save = (name: string | null): unknown =>
    name && command(withFiles ? "snapshot_save_properties" : "snapshot_save", name);
  const create = async (): Promise<void> => {
    const name = await askName("Keep the present sound as", "", "Save");
    if (name && (!names.includes(name) || (await askChoice(`Replace ${name}?`, "Keep it", "Replace")) === "Replace")) {
      save(name);
    }
  };
  const rename = async (name: string): Promise<unknown> => {
    const next = await askName(`Rename ${name} to`, name);
    return next && command("snapshot_rename", name, next);
  };
  return (
    <>
      <div className="tools">
        <button type="button" onClick={create}>
          New snapshot
        </button>
        <button type="button" aria-pressed={withFiles} onClick={() => setWithFiles(!withFiles)}>
          With the pedals' files
        </button>
      </div>
      <ul>
        {names.map((name, index) => (
          <Entry
            key={name}
            name={name}
            current={name === status.snapshot}
            onChoose={() => command("snapshot_load", name)}
            moves={movesOf(index, names.length, (position) => command("snapshot_move", name, position))}
            actions={{
              Update: () => save(name),
              Rename: () => rename(name),
              Delete: () => command("snapshot_remove", name),
            }}
          />
        ))}
      </ul>
      <p className="quiet">Snapshots are stored when the board is saved. Undo brings back one that you have deleted.</p>
    </>
  );
}
