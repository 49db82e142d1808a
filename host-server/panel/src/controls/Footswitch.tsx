import type { ReactElement } from "react";
import { titleOf } from "../board/names";
import { quickCommand } from "../host/actions";
import { keyOf, useHost } from "../host/store";
import type { Instance } from "../host/types";
import { setControl } from "../host/values";

export function useBypassed(instance: number): boolean {
  return useHost((state) => (state.values[keyOf(instance, ":bypass")] ?? 0) > 0.5);
}

/** Switches a pedal. On stage that is playing, and elsewhere an edit, which leaves the board unsaved. */
export function Footswitch({ instance, onStage }: { instance: Instance; onStage?: boolean }): ReactElement {
  const bypassed = useBypassed(instance.instance);
  return (
    <button
      type="button"
      className="footswitch nodrag nopan"
      role="switch"
      aria-label={`${titleOf(instance)} on`}
      aria-checked={!bypassed}
      onClick={(event) => {
        event.stopPropagation();
        if (onStage) {
          setControl(instance.instance, ":bypass", bypassed ? 0 : 1);
        } else {
          quickCommand("bypass", instance.instance, !bypassed);
        }
      }}
    >
      {onStage && titleOf(instance)}
    </button>
  );
}
