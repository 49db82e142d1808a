import { type ReactElement, useEffect, useState } from "react";
import { Dialog } from "../Dialog";
import { addPlugin } from "../host/actions";
import { attempt } from "../host/session";
import { useHost } from "../host/store";
import type { Connection, Plugin } from "../host/types";
import { formatOf, hueStyleOf } from "./names";

const MAX_SHOWN = 120;

const categoryOf = (plugin: Plugin): string => plugin.category || "Other";

function matching(plugins: Plugin[], search: string): Plugin[] {
  const words = search.toLowerCase().split(" ");
  const begins = (plugin: Plugin): number => Number(plugin.name.toLowerCase().startsWith(search.toLowerCase()));
  return plugins
    .filter((plugin) =>
      words.every((word) => `${plugin.name} ${plugin.category} ${plugin.uri}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => begins(b) - begins(a) || a.name.localeCompare(b.name));
}

function largestFirst(plugins: Plugin[]): [string, number][] {
  const counts = new Map<string, number>();
  for (const plugin of plugins) {
    counts.set(categoryOf(plugin), (counts.get(categoryOf(plugin)) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => Number(a[0] === "Other") - Number(b[0] === "Other") || b[1] - a[1]);
}

export function Catalogue({ into }: { into?: Connection }): ReactElement {
  const [plugins, setPlugins] = useState<Plugin[] | null>(null);
  const [search, setSearch] = useState("");
  const [category, setCategory] = useState("");
  useEffect(() => {
    attempt(async ({ slow }) => setPlugins(await slow.ask<Plugin[]>("plugin_list")));
  }, []);
  const found = matching(plugins ?? [], search);
  const shown = found.filter((plugin) => !category || categoryOf(plugin) === category);
  const close = (): void => useHost.setState({ adding: null });
  const add = (plugin: Plugin): void => {
    close();
    addPlugin(plugin, into);
  };
  return (
    <Dialog title={into ? "Insert a pedal into the cable" : "Add a pedal"} onClose={close}>
      <input
        type="search"
        aria-label="Search the plugins"
        placeholder="Search"
        value={search}
        onChange={(event) => {
          setSearch(event.target.value);
          setCategory("");
        }}
        onKeyDown={(event) => {
          if (event.key === "Enter" && shown[0]) {
            event.preventDefault();
            add(shown[0]);
          }
        }}
      />
      <div className="catalogue">
        <ul className="plugins">
          {shown.slice(0, MAX_SHOWN).map((plugin) => (
            <li key={plugin.uri}>
              <button type="button" style={hueStyleOf(plugin)} title={plugin.uri} onClick={() => add(plugin)}>
                <b>{plugin.name}</b>
                <small>
                  {categoryOf(plugin)} · {formatOf(plugin)}
                </small>
              </button>
            </li>
          ))}
          {!plugins && <li className="quiet">Reading the plugins…</li>}
          {plugins && shown.length === 0 && <li className="quiet">No plugin matches.</li>}
          {shown.length > MAX_SHOWN && <li className="quiet">Search to see the other {shown.length - MAX_SHOWN}.</li>}
        </ul>
        <nav className="categories" aria-label="Categories">
          <button type="button" aria-pressed={!category} onClick={() => setCategory("")}>
            All <small>{found.length}</small>
          </button>
          {largestFirst(found).map(([name, count]) => (
            <button type="button" key={name} aria-pressed={category === name} onClick={() => setCategory(name)}>
              {name} <small>{count}</small>
            </button>
          ))}
        </nav>
      </div>
    </Dialog>
  );
}
