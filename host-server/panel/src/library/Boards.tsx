import { type ReactElement, useState } from "react";
import { FileButton } from "../FileButton";
import { command } from "../host/actions";
import { askPath, confirmDeletion, loadBoard, mayLeaveBoard, saveBoardAs } from "../host/questions";
import { useHost } from "../host/store";
import { download, upload } from "../host/transfers";
import type { Status, StoredFile } from "../host/types";
import { Entry } from "./Entry";

interface Imported {
  boards: string[];
  notes: string[];
}

function actionsFor({ name, path }: StoredFile): Record<string, () => unknown> {
  const named = async (how: string, text: string, initial: string): Promise<unknown> => {
    const target = await askPath(text, initial, "OK");
    return target && target !== path && command(how, path, target);
  };
  return {
    Rename: () => named("board_rename", `Rename ${name} to`, name),
    Duplicate: () => named("board_copy", `Copy ${name} as`, `${name} 2`),
    Download: () => download(name),
    Delete: async () =>
      (await confirmDeletion(
        `the board ${name}${useHost.getState().songs.some((song) => song.path === path) ? ", which is on the set list," : ""}`,
      )) && command("board_remove", path),
  };
}

export function Boards({ status, onClose }: { status: Status; onClose: () => void }): ReactElement {
  const boards = useHost((state) => state.boards);
  const [imported, setImported] = useState<Imported | null>(null);
  return (
    <>
      <div className="tools">
        <button
          type="button"
          onClick={async () => (await mayLeaveBoard()) && (await command("remove", -1)) && onClose()}
        >
          New board
        </button>
        <button type="button" onClick={async () => (await saveBoardAs()) && onClose()}>
          Save as…
        </button>
      </div>
      <ul>
        {boards.map((board) => (
          <Entry
            key={board.path}
            name={board.name}
            current={board.path === status.board}
            onChoose={async () => (await loadBoard(board.path)) && onClose()}
            actions={actionsFor(board)}
          />
        ))}
      </ul>
      {boards.length === 0 && <p className="quiet">Saved boards appear here.</p>}
      <h3>Archives</h3>
      <div className="tools">
        <button type="button" onClick={() => download()}>
          Download the whole rig
        </button>
        <FileButton onFile={async (file) => setImported(await upload<Imported>("archive", file))}>
          Upload an archive
        </FileButton>
      </div>
      <p className="quiet">An archive is one that you have downloaded here, or a packed mod-ui pedalboard.</p>
      {imported && (
        <div role="status">
          <b>The archive had {imported.boards.join(", ") || "no boards"}.</b>
          {imported.notes.map((note) => (
            <p key={note} className="quiet">
              {note}
            </p>
          ))}
        </div>
      )}
    </>
  );
}
