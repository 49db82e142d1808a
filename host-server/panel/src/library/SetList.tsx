import type { ReactElement } from "react";
import { Field, NumberField } from "../controls/Field";
import { command } from "../host/actions";
import { askChoice, askPath, lastPartOf, selectSong } from "../host/questions";
import { notify, useHost } from "../host/store";
import type { Song, Status } from "../host/types";
import { summaryOf } from "../rig/Problems";
import { Entry, movesOf } from "./Entry";

const titleOf = (path: string): string => lastPartOf(path).replace(/\.txt$/, "");

function Details({ song, songs }: { song: Song; songs: Song[] }): ReactElement {
  const set = (program: number, snapshot: string): Promise<boolean> =>
    command("setlist_set", program, song.path, snapshot, snapshot ? song.glide : 0);
  const renumber = async (program: number): Promise<void> => {
    if (songs.some((other) => other.program === program)) {
      notify(`Program ${program} is taken.`);
    } else if (await set(program, song.snapshot)) {
      await command("setlist_midi", program, song.midi);
      await command("setlist_move", program, songs.indexOf(song));
      await command("setlist_remove", song.program);
    }
  };
  return (
    <>
      <div className="row">
        <span className="name">Program change</span>
        <NumberField label="Program change" shown={String(song.program)} value={song.program} onCommit={renumber} />
      </div>
      <div className="row">
        <span className="name">Snapshot</span>
        <Field
          label="Snapshot"
          value={song.snapshot}
          list="snapshots"
          onCommit={(name) => set(song.program, name.trim())}
        />
      </div>
      <div className="row">
        <span className="name">Sends MIDI, such as c1 05</span>
        <Field
          label="Sends MIDI"
          value={song.midi}
          onCommit={(bytes) => command("setlist_midi", song.program, bytes)}
        />
      </div>
    </>
  );
}

export function SetList({ status }: { status: Status }): ReactElement {
  const { songs, boards, setLists, snapshots } = useHost();
  const open = status.rig.set_list;
  const create = async (): Promise<unknown> => {
    const path = await askPath("Name the new set list", "", "Create");
    return path && command("setlist_new", `${path}.txt`);
  };
  const remove = async ({ name, program }: Song): Promise<unknown> =>
    (await askChoice(`Take ${name} off the set list?`, "Keep it", "Take it off")) === "Take it off" &&
    command("setlist_remove", program);
  return (
    <>
      <div className="row">
        <select
          aria-label="Set list"
          value={open}
          onChange={({ target }) => (target.value ? command("setlist_open", target.value) : command("setlist_close"))}
        >
          {[...new Set(["", open, ...setLists.map(({ path }) => path)])].map((path) => (
            <option key={path} value={path}>
              {titleOf(path) || "No set list"}
            </option>
          ))}
        </select>
        <button type="button" onClick={create}>
          New set list
        </button>
      </div>
      <ul>
        {songs.map((song, index) => (
          <Entry
            key={song.program}
            name={song.name}
            note={[
              song.snapshot,
              `program ${song.program}`,
              song.problems.length > 0 && `lacks ${summaryOf(song.problems)}`,
            ]
              .filter(Boolean)
              .join(" · ")}
            current={song.current}
            onChoose={() => selectSong(song)}
            moves={movesOf(index, songs.length, (position) => command("setlist_move", song.program, position))}
            actions={{ Remove: () => remove(song) }}
          >
            <Details song={song} songs={songs} />
          </Entry>
        ))}
      </ul>
      {open && (
        <select
          aria-label="Add a song"
          value=""
          onChange={({ target }) =>
            command("setlist_set", Math.max(-1, ...songs.map(({ program }) => program)) + 1, target.value)
          }
        >
          <option value="" hidden>
            + Add a song
          </option>
          {boards.map(({ name, path }) => (
            <option key={path} value={path}>
              {name}
            </option>
          ))}
        </select>
      )}
      <datalist id="snapshots">
        {snapshots.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <p className="quiet">
        Each edit is saved at once. Programs count from 0, while many controllers show them from 1.
      </p>
    </>
  );
}
