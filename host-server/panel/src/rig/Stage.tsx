import NoSleep from "nosleep.js";
import { type ReactElement, useEffect } from "react";
import { hueStyleOf } from "../board/names";
import { Footswitch } from "../controls/Footswitch";
import { quickCommand } from "../host/actions";
import { loadBoard, selectSong } from "../host/questions";
import { useHost } from "../host/store";
import type { Status } from "../host/types";
import { summaryOf } from "./Problems";
import { Panic, Tap } from "./RigBar";

/** Browsers offer their own wake lock only over HTTPS. Elsewhere this plays a tiny video, which needs a tap to start. */
const wakeLock = new NoSleep();

function keepAwake(): () => void {
  const enable = (): unknown => wakeLock.isEnabled || wakeLock.enable().catch(() => undefined);
  if (navigator.userActivation?.hasBeenActive ?? true) {
    enable();
  }
  addEventListener("click", enable);
  return () => {
    removeEventListener("click", enable);
    wakeLock.disable();
  };
}

/**
 * The view for playing live, with large buttons and none that edits the board. Without a set list, it lists the saved
 * boards.
 */
export function Stage({ status }: { status: Status }): ReactElement {
  const songs = useHost((state) => state.songs);
  const boards = useHost((state) => state.boards);
  const snapshots = useHost((state) => state.snapshots);
  const inOrder = useHost((state) => state.chain)
    .steps.flat()
    .flatMap((step) => status.instances.filter(({ instance }) => instance === step.instance));
  useEffect(keepAwake, []);
  return (
    <section className="stage" aria-label="Stage">
      <h3>{songs.length > 0 ? "Set list" : "Boards"}</h3>
      <div className="pads songs">
        {songs.map((song) => (
          <button type="button" key={song.program} aria-pressed={song.current} onClick={() => selectSong(song)}>
            <small>{song.program}</small>
            {song.name}
            {song.snapshot && <small>{song.snapshot}</small>}
            {song.problems.length > 0 && <small className="warn">lacks {summaryOf(song.problems)}</small>}
          </button>
        ))}
        {songs.length === 0 &&
          boards.map(({ name, path }) => (
            <button
              type="button"
              key={path}
              aria-pressed={path === status.board}
              onClick={() => path !== status.board && loadBoard(path)}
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
        {inOrder.map((instance) => (
          <div key={instance.instance} className="painted" style={hueStyleOf(instance)}>
            <Footswitch instance={instance} onStage />
          </div>
        ))}
        <Tap>{`Tap ${Math.round(status.transport.bpm)}`}</Tap>
        <Panic />
      </div>
    </section>
  );
}
