import { type ReactElement, useState } from "react";
import { FileButton } from "../FileButton";
import { command } from "../host/actions";
import { askName, confirmDeletion } from "../host/questions";
import { useHost } from "../host/store";
import { upload } from "../host/transfers";
import { Entry } from "./Entry";

const MAX_SHOWN = 200;

const sizeOf = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;

async function rename(name: string): Promise<unknown> {
  const next = await askName("Rename the file. A slash makes a folder", name);
  return next && next !== name && command("media_rename", name, next);
}

export function Media(): ReactElement {
  const [search, setSearch] = useState("");
  const files = useHost((state) => state.media).filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  return (
    <>
      <div className="row">
        <input
          type="search"
          aria-label="Search the files"
          placeholder="Search"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <FileButton multiple onFile={(file) => upload("media", file)}>
          Upload files
        </FileButton>
      </div>
      <ul>
        {files.slice(0, MAX_SHOWN).map(({ name, bytes }) => (
          <Entry
            key={name}
            name={name}
            note={sizeOf(bytes)}
            actions={{
              Rename: () => rename(name),
              Delete: async () => (await confirmDeletion(name)) && command("media_remove", name),
            }}
          />
        ))}
      </ul>
      <p className="quiet">
        {files.length > MAX_SHOWN
          ? `Search to see the other ${files.length - MAX_SHOWN}.`
          : "Impulse responses, amplifier models, samples and sound fonts go here. A saved board has copies of its own."}
      </p>
    </>
  );
}
