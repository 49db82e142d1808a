import type { ReactElement } from "react";
import { hueStyleOf } from "../board/names";
import { Footswitch } from "../controls/Footswitch";
import { command, quickCommand } from "../host/actions";
import { useHost } from "../host/store";
import type { Status } from "../host/types";
import { summaryOf } from "./Problems";
import { Panic, Tap } from "./RigBar";

/**
 * The view for playing live, with large buttons and none that edits the board. Without a set list, it lists the saved
 * boards.
 */
export function Stage({ status }: { status: Status }): ReactElement {
  const songs = useHost((state) => state.songs);
  const boards = useHost((state) => state.boards);
  const snapshots = useHost((state) => state.snapshots);
  return (
    <section className="stage" aria-label="Stage">
      <h3>{songs.length > 0 ? "Set list" : "Boards"}</h3>
      <div className="pads songs">
        {songs.map(({ program, name, snapshot, current, problems }) => (
          <button type="button" key={program} aria-pressed={current} onClick={() => command("setlist_select", program)}>
            <small>{program}</small>
            {name}
            {snapshot && <small>{snapshot}</small>}
            {problems.length > 0 && <small className="warn">lacks {summaryOf(problems)}</small>}
          </button>
        ))}
        {songs.length === 0 &&
          boards.map(({ name, path }) => (
            <button
              type="button"
              key={path}
              aria-pressed={path === status.board}
              onClick={() => path !== status.board && command("board_load", path, "partial")}
            >
              {name}
            </button>
          ))}
        {songs.length + boards.length === 0 && <p className="quiet">Saved boards appear here.</p>}
      </div>
      {snapshots.length > 0 && <h3>Snapshots</h3>}
      <div className="pads">
        {snapshots.map(({ name }) => (
          <button
            type="button"
            key={name}
            aria-pressed={name === status.snapshot}
            onClick={() => quickCommand("snapshot_load", name)}
          >
            {name}
          </button>
        ))}
      </div>
      <h3>Pedals</h3>
      <div className="pads">
        {status.instances.map((instance) => (
          <div key={instance.instance} className="painted" style={hueStyleOf(instance)}>
            <Footswitch instance={instance} labelled />
          </div>
        ))}
        <Tap>{`Tap ${Math.round(status.transport.bpm)}`}</Tap>
        <Panic />
      </div>
    </section>
  );
}
