import type { ReactElement } from "react";
import { FileButton } from "../FileButton";
import { quickCommand } from "../host/actions";
import { lastPartOf } from "../host/questions";
import { notify, useHost } from "../host/store";
import { upload } from "../host/transfers";
import type { Property, StoredFile } from "../host/types";

/** Offers the media that a property takes. A file counts as loaded only once the plugin has confirmed it. */
export function FileChoice({ instance, property }: { instance: number; property: Property }): ReactElement {
  const { extensions = [], label } = property;
  const takes = (name: string): boolean =>
    extensions.length === 0 || extensions.some((each) => name.toLowerCase().endsWith(`.${each}`));
  const files = useHost((state) => state.media).filter(({ name }) => takes(name));
  const loaded = String(property.value ?? "");
  const wanted = String(property.requested ?? loaded);
  const set = (path: string): Promise<boolean> => quickCommand("patch_set", instance, property.uri, path);
  const send = async (file: File): Promise<void> => {
    if (!takes(file.name)) {
      notify(`This pedal takes ${extensions.join(", ")} files, and ${file.name} is none.`);
      return;
    }
    const stored = await upload<StoredFile>("media", file);
    if (stored) {
      await set(stored.path);
    }
  };
  return (
    <div className="file">
      <span className="name">{label}</span>
      <div className="row">
        <select aria-label={label} value={wanted} onChange={(event) => set(event.target.value)}>
          {!files.some(({ path }) => path === wanted) && (
            <option value={wanted}>{wanted ? `${lastPartOf(wanted)} (the board's own)` : "No file"}</option>
          )}
          {files.map(({ name, path }) => (
            <option key={path} value={path}>
              {name}
            </option>
          ))}
        </select>
        <FileButton onFile={send}>Upload</FileButton>
      </div>
      {wanted === loaded ? (
        loaded && <small className="loaded">✓ {lastPartOf(loaded)} is loaded</small>
      ) : (
        <small className="warn">{property.complaint || `The pedal has not confirmed ${lastPartOf(wanted)}.`}</small>
      )}
    </div>
  );
}
