// Editors for a plugin's settings other than its controls: LV2 properties, and DSSI's keys and values.
import { type FormEvent, type ReactElement, useEffect, useState } from "react";
import { command, quickCommand } from "../host/actions";
import { attempt } from "../host/session";
import { keyOf, useHost } from "../host/store";
import type { InstanceInfo, Property, StoredFile } from "../host/types";
import { Field } from "./Field";
import { Widget } from "./Widget";

const NUMBER_HINTS: Record<string, string[]> = {
  bool: ["toggled"],
  int: ["integer"],
  long: ["integer"],
  float: [],
  double: [],
};

function PropertyRow({
  instance,
  property,
  media,
}: {
  instance: number;
  property: Property;
  media: StoredFile[];
}): ReactElement {
  const text = useHost((state) => state.properties[keyOf(instance, property.uri)] ?? "");
  const folder = useHost((state) => state.status?.media_folder);
  const label = property.label || property.uri;
  const set = (value: string | number): Promise<boolean> => quickCommand("patch_set", instance, property.uri, value);
  const hints = NUMBER_HINTS[property.type ?? ""];
  let editor = <Field label={label} value={text} onCommit={set} />;
  if (!property.writable || !property.type) {
    editor = <output>{text}</output>;
  } else if (hints) {
    const range = property.type === "bool" ? { hints } : { ...property, hints };
    editor = <Widget label={label} range={range} value={Number(text)} onChange={set} />;
  } else if (property.type === "path") {
    editor = (
      <select aria-label={label} value={text} onChange={(event) => set(event.target.value)}>
        {!media.some((file) => file.path === text) && <option value={text}>{text.split("/").pop() || "None"}</option>}
        {media.map((file) => (
          <option key={file.path} value={file.path}>
            {file.name}
          </option>
        ))}
        {media.length === 0 && <option disabled>Put files in {folder}</option>}
      </select>
    );
  }
  return (
    <div className={hints && property.writable ? "control" : "row"}>
      <span className="name">{label}</span>
      {editor}
      {property.complaint && <small className="warn">{property.complaint}</small>}
    </div>
  );
}

function Configuration({ details, media }: { details: InstanceInfo; media: StoredFile[] }): ReactElement {
  const submit = async (event: FormEvent<HTMLFormElement>): Promise<void> => {
    event.preventDefault();
    const form = event.currentTarget;
    const fields = new FormData(form);
    if (await command("configure", details.instance, String(fields.get("key")), String(fields.get("value")))) {
      form.reset();
    }
  };
  return (
    <details open={details.presets.length === 0}>
      <summary>Configuration</summary>
      {Object.entries(details.configuration).map(([key, value]) => (
        <div className="row" key={key}>
          <span className="name">{key}</span>
          <Field
            label={key}
            value={value}
            list="media"
            onCommit={(text) => command("configure", details.instance, key, text)}
          />
        </div>
      ))}
      <form className="row" onSubmit={submit}>
        <input name="key" aria-label="Key" placeholder="Key, such as load" required />
        <input name="value" aria-label="Value" placeholder="Value or file" list="media" />
        <button type="submit">Set</button>
      </form>
      <datalist id="media">
        {media.map((file) => (
          <option key={file.path} value={file.path} label={file.name} />
        ))}
      </datalist>
    </details>
  );
}

export function Settings({ details }: { details: InstanceInfo }): ReactElement {
  const [media, setMedia] = useState<StoredFile[]>([]);
  const takesFiles = details.configurable || details.properties.some((property) => property.type === "path");
  useEffect(() => {
    if (takesFiles) {
      attempt(async ({ slow }) => setMedia(await slow.ask<StoredFile[]>("media_list")));
    }
  }, [takesFiles]);
  return (
    <>
      {details.properties.length > 0 && (
        <div className="controls">
          {details.properties.map((property) => (
            <PropertyRow key={property.uri} instance={details.instance} property={property} media={media} />
          ))}
        </div>
      )}
      {details.configurable && <Configuration details={details} media={media} />}
    </>
  );
}
