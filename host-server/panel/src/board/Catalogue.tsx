import { type ReactElement, useEffect, useRef, useState } from "react";
import { Dialog } from "../Dialog";
import { addPlugin } from "../host/actions";
import { attempt } from "../host/session";
import { type Adding, useHost } from "../host/store";
import type { Plugin } from "../host/types";
import { formatOf, hueStyleOf } from "./names";
import { matching, noteUsed, remembered, toggleFavourite } from "./search";

const MAX_SHOWN = 120;
const TITLES: Record<Adding["how"], string> = {
  insert: "Add a pedal",
  replace: "Replace the pedal with",
  parallel: "Add a pedal in parallel",
  loose: "Add a pedal without cables",
  cable: "Insert a pedal into the cable",
};

const categoryOf = (plugin: Plugin): string => plugin.category || "Other";

/** Returns the favourites, the recent ones, and then the categories from the largest on. */
function groupsOf(plugins: Plugin[], favourites: string[]): [string, Plugin[]][] {
  const categories = new Map<string, Plugin[]>();
  for (const plugin of plugins) {
    categories.set(categoryOf(plugin), [...(categories.get(categoryOf(plugin)) ?? []), plugin]);
  }
  const among = (uris: string[]): Plugin[] => uris.flatMap((uri) => plugins.filter((plugin) => plugin.uri === uri));
  const groups: [string, Plugin[]][] = [
    ["All", plugins],
    ["Favourites", among(favourites)],
    ["Recent", among(remembered("recent"))],
    ...[...categories].sort((a, b) => Number(a[0] === "Other") - Number(b[0] === "Other") || b[1].length - a[1].length),
  ];
  return groups.filter(([, members]) => members.length > 0);
}

/** Offers the plugins. It stays open while pedals are added at the chain's end, so that a whole chain is quick to build. */
export function Catalogue({ adding }: { adding: Adding }): ReactElement {
  const [plugins, setPlugins] = useState<Plugin[] | null>(null);
  const [search, setSearch] = useState("");
  const [group, setGroup] = useState("All");
  const [favourites, setFavourites] = useState(() => remembered("favourites"));
  const [added, setAdded] = useState<string[]>([]);
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    attempt(async ({ slow }) => setPlugins(await slow.ask<Plugin[]>("plugin_list")));
  }, []);
  const groups = groupsOf(matching(plugins ?? [], search, favourites), favourites);
  const shown = groups.find(([name]) => name === group)?.[1] ?? [];
  const staysOpen = adding.how === "insert" && adding.pedal < 0;
  const close = (): void => useHost.setState({ adding: null });
  const add = async (plugin: Plugin): Promise<void> => {
    if (!staysOpen) {
      close();
    } else if (search) {
      setSearch("");
      field.current?.focus();
    }
    if (await addPlugin(plugin, adding)) {
      noteUsed(plugin.uri);
      setAdded((names) => [...names, plugin.name]);
    }
  };
  return (
    <Dialog title={TITLES[adding.how]} onClose={close}>
      <input
        ref={field}
        type="search"
        data-focus
        aria-label="Search the plugins"
        placeholder="Search: overdrive, cab, delay…"
        value={search}
        onChange={(event) => {
          setSearch(event.target.value);
          setGroup("All");
        }}
        onKeyDown={(event) => {
          if (event.key === "Enter" && shown[0] && search) {
            event.preventDefault();
            add(shown[0]);
          }
        }}
      />
      {staysOpen && (
        <div className="added" role="status">
          <span>
            {added.length > 0
              ? `${added.length} added, last ${added.at(-1)}`
              : "Each pedal joins the end of the chain."}
          </span>
          <button type="button" className="primary" onClick={close}>
            Done
          </button>
        </div>
      )}
      <div className="catalogue">
        <ul className="plugins">
          {shown.slice(0, MAX_SHOWN).map((plugin) => (
            <li key={plugin.uri} style={hueStyleOf(plugin)}>
              <button type="button" title={plugin.uri} onClick={() => add(plugin)}>
                <b>{plugin.name}</b>
                <small>
                  {categoryOf(plugin)} · {formatOf(plugin)}
                </small>
              </button>
              <button
                type="button"
                className="star"
                role="switch"
                aria-label={`${plugin.name} is a favourite`}
                aria-checked={favourites.includes(plugin.uri)}
                onClick={() => setFavourites(toggleFavourite(plugin.uri))}
              >
                {favourites.includes(plugin.uri) ? "★" : "☆"}
              </button>
            </li>
          ))}
          {!plugins && <li className="quiet">Reading the plugins…</li>}
          {plugins && shown.length === 0 && <li className="quiet">No plugin matches.</li>}
          {shown.length > MAX_SHOWN && <li className="quiet">Search to see the other {shown.length - MAX_SHOWN}.</li>}
        </ul>
        <nav className="categories" aria-label="Categories">
          {groups.map(([name, members]) => (
            <button type="button" key={name} aria-pressed={group === name} onClick={() => setGroup(name)}>
              {name} <small>{members.length}</small>
            </button>
          ))}
        </nav>
      </div>
    </Dialog>
  );
}
