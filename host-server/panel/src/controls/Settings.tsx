// Editors for a plugin's settings other than its controls: LV2 properties, and DSSI's keys and values.
import type { FormEvent, ReactElement } from "react";
import { command, quickCommand } from "../host/actions";
import { keyOf, useHost } from "../host/store";
import type { InstanceInfo, Property } from "../host/types";
import { Field } from "./Field";
import { FileChoice } from "./FileChoice";
import { Widget } from "./Widget";

const NUMBER_HINTS: Record<string, string[]> = {
  bool: ["toggled"],
  int: ["integer"],
  long: ["integer"],
  float: [],
  double: [],
};

function PropertyRow({ instance, property }: { instance: number; property: Property }): ReactElement {
  const text = useHost((state) => state.properties[keyOf(instance, property.uri)] ?? "");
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
    return <FileChoice instance={instance} property={{ ...property, label }} />;
  }
  return (
    <div className={hints && property.writable ? "control" : "row"}>
      <span className="name">{label}</span>
      {editor}
      {property.complaint && <small className="warn">{property.complaint}</small>}
    </div>
  );
}

function Configuration({ details }: { details: InstanceInfo }): ReactElement {
  const media = useHost((state) => state.media);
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
  return (
    <>
      {details.properties.length > 0 && (
        <div className="controls">
          {details.properties.map((property) => (
            <PropertyRow key={property.uri} instance={details.instance} property={property} />
          ))}
        </div>
      )}
      {details.configurable && <Configuration details={details} />}
    </>
  );
}
