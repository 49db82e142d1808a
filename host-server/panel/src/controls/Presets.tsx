import { type ReactElement, useState } from "react";
import { command } from "../host/actions";
import { askChoice, askName, confirmDeletion } from "../host/questions";
import type { InstanceInfo } from "../host/types";

export function Presets({ details }: { details: InstanceInfo }): ReactElement {
  const [last, setLast] = useState("");
  const load = async (uri: string): Promise<void> =>
    setLast((await command("preset_load", details.instance, uri)) ? uri : "");
  const current = details.presets.find(({ uri }) => uri === (details.program || last))?.label;
  const isKept = current !== undefined && details.kept_presets.includes(current);
  const keep = async (): Promise<void> => {
    const label = await askName("Save a preset as", isKept ? current : "", "Save");
    const replaces = label !== null && details.kept_presets.includes(label);
    if (label && (!replaces || (await askChoice(`Replace the preset ${label}?`, "Keep it", "Replace")) === "Replace")) {
      command("preset_keep", details.instance, label);
    }
  };
  // The placeholder always stays selected, so that choosing the current preset again still fires a change.
  return (
    <div className="row">
      <select
        aria-label="Preset"
        value=""
        disabled={details.presets.length === 0}
        onChange={(event) => load(event.target.value)}
      >
        <option value="" hidden>
          {current ?? (details.presets.length > 0 ? "Presets" : "No presets yet")}
        </option>
        {details.presets.map(({ uri, label }) => (
          <option key={uri} value={uri}>
            {label}
          </option>
        ))}
      </select>
      <button type="button" onClick={keep}>
        Save preset
      </button>
      {isKept && (
        <button
          type="button"
          aria-label={`Delete ${current}`}
          onClick={async () =>
            (await confirmDeletion(`the preset ${current}`)) && command("preset_forget", details.instance, current)
          }
        >
          ×
        </button>
      )}
    </div>
  );
}
