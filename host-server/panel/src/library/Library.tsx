import { type ReactElement, useState } from "react";
import { Dialog } from "../Dialog";
import type { Status } from "../host/types";
import { Boards } from "./Boards";
import { Mappings } from "./Mappings";
import { Media } from "./Media";
import { SetList } from "./SetList";
import { Snapshots } from "./Snapshots";
import { Sound } from "./Sound";

const PAGES = { Boards, Snapshots, "Set list": SetList, Files: Media, MIDI: Mappings, Sound };

type Page = keyof typeof PAGES;

export function Library({ status, onClose }: { status: Status; onClose: () => void }): ReactElement {
  const [page, setPage] = useState<Page>("Boards");
  const Content = PAGES[page];
  return (
    <Dialog title="Your rig" onClose={onClose}>
      <nav className="pages" aria-label="Pages">
        {(Object.keys(PAGES) as Page[]).map((name) => (
          <button type="button" key={name} aria-pressed={name === page} onClick={() => setPage(name)}>
            {name}
          </button>
        ))}
      </nav>
      <section className="sheet library" aria-label={page}>
        <Content status={status} onClose={onClose} />
      </section>
    </Dialog>
  );
}
