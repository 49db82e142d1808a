import { type ReactElement, useEffect, useState } from "react";
import { attempt } from "../host/session";
import { keyOf, useHost } from "../host/store";
import type { InstanceInfo, PluginPort } from "../host/types";
import { setControl } from "../host/values";
import { Learn } from "./Learn";
import { asGain, formatValue, has, normalize } from "./scale";
import { Widget } from "./Widget";

/** The most controls in one group. A plugin with more gets collapsible groups and a search field. */
const PAGE = 40;
const MAX_FOUND = 120;
const TEXT_MILLIS = 100;

interface Props {
  details: InstanceInfo;
  editing: boolean;
}

/** Returns a CLAP plugin's own text for a knob's value, once that has rested for a moment. */
function usePluginsText({ instance, uri }: InstanceInfo, port: PluginPort, value: number): string {
  const [known, setKnown] = useState({ value: Number.NaN, text: "" });
  const asks = uri.startsWith("clap:") && !port.scale_points?.length;
  useEffect(() => {
    const ask = (): Promise<boolean> =>
      attempt(async ({ slow }) =>
        setKnown({ value, text: await slow.ask<string>("param_text", instance, port.symbol) }),
      );
    const timer = asks ? setTimeout(ask, TEXT_MILLIS) : 0;
    return () => clearTimeout(timer);
  }, [asks, instance, port.symbol, value]);
  return known.value === value ? known.text : "";
}

function Input({ details, port, editing }: Props & { port: PluginPort }): ReactElement {
  const value = useHost((state) => state.values[keyOf(details.instance, port.symbol)] ?? port.value ?? 0);
  const text = usePluginsText(details, port, value);
  return (
    <div className="control" data-symbol={port.symbol}>
      <span className="name" title={port.name}>
        {port.name}
      </span>
      <Widget
        label={port.name}
        range={text ? { ...port, scale_points: [{ value, label: text }] } : port}
        value={value}
        onChange={(next) => setControl(details.instance, port.symbol, next)}
      />
      <Learn
        instance={details.instance}
        symbol={port.symbol}
        label={port.name}
        range={port}
        offer={editing ? "Learn" : undefined}
      />
    </div>
  );
}

function Output({ port }: { port: PluginPort }): ReactElement {
  const value = useHost((state) => state.meters?.outputs[port.symbol] ?? port.value ?? 0);
  return (
    <div className="output" data-symbol={port.symbol}>
      <span>{port.name}</span>
      <output>{formatValue(port, value)}</output>
      <meter aria-label={port.name} value={normalize(port, value)} />
    </div>
  );
}

function Grid({ ports, ...rest }: Props & { ports: PluginPort[] }): ReactElement {
  return (
    <div className="controls">
      {ports
        .filter((port) => port.direction === "input")
        .map((port) => (
          <Input key={port.symbol} port={port} {...rest} />
        ))}
      {ports
        .filter((port) => port.direction === "output")
        .map((port) => (
          <Output key={port.symbol} port={port} />
        ))}
    </div>
  );
}

/** Shows a collapsible group of controls. A closed group renders none, so that a plugin with a thousand stays fast. */
function Group({
  title,
  first,
  ...rest
}: Props & { title: string; first: boolean; ports: PluginPort[] }): ReactElement {
  const [open, setOpen] = useState(first);
  return (
    <details open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {title} <small>{rest.ports.length}</small>
      </summary>
      {open && <Grid {...rest} />}
    </details>
  );
}

/** Sorts ports into the plugin's own groups, and splits any group of more than PAGE ports into titled pages. */
function groupsOf(ports: PluginPort[]): [string, PluginPort[]][] {
  const groups = new Map<string, PluginPort[]>();
  for (const port of ports) {
    groups.set(port.group, [...(groups.get(port.group) ?? []), port]);
  }
  return [...groups].flatMap(([name, members]) =>
    Array.from({ length: Math.ceil(members.length / PAGE) }, (_, page): [string, PluginPort[]] => {
      const part = members.slice(page * PAGE, (page + 1) * PAGE);
      const span = `${part[0]?.name} to ${part.at(-1)?.name}`;
      return [members.length > PAGE ? [name, span].filter(Boolean).join(": ") : name || "General", part];
    }),
  );
}

/** Returns the host's own controls, which every pedal with an audio output has. */
function mixAndLevel({ ports }: InstanceInfo): PluginPort[] {
  const carries = (direction: string): boolean =>
    ports.some((port) => port.type === "audio" && port.direction === direction);
  const control = { type: "control", direction: "input", group: "" } as const;
  return [
    ...(carries("input") && carries("output")
      ? [{ ...control, symbol: ":mix", name: "Dry to wet", minimum: 0, maximum: 1, default: 1 }]
      : []),
    ...(carries("output")
      ? [{ ...control, symbol: ":level", name: "Pedal level", minimum: -60, maximum: 12, default: 0, unit: "dB" }]
      : []),
  ];
}

export function Controls(props: Props): ReactElement {
  const [search, setSearch] = useState("");
  const own = props.details.ports.filter(
    (port) => port.type === "control" && !port.designation && !has(port, "hidden"),
  );
  const ports = [...own.map(asGain), ...mixAndLevel(props.details)];
  if (ports.length <= PAGE) {
    return <Grid ports={ports} {...props} />;
  }
  const words = search.toLowerCase().split(" ");
  const found = ports.filter((port) =>
    words.every((word) => `${port.group} ${port.name} ${port.symbol}`.toLowerCase().includes(word)),
  );
  return (
    <>
      <input
        type="search"
        aria-label="Search the controls"
        placeholder={`Search ${ports.length} controls`}
        value={search}
        onChange={(event) => setSearch(event.target.value)}
      />
      {search ? (
        <Grid ports={found.slice(0, MAX_FOUND)} {...props} />
      ) : (
        groupsOf(ports).map(([title, members], index) => (
          <Group key={members[0]?.symbol} title={title} first={index === 0} ports={members} {...props} />
        ))
      )}
      {search && found.length > MAX_FOUND && <p className="quiet">{found.length - MAX_FOUND} more match.</p>}
    </>
  );
}
