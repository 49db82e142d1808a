import type { ReactElement } from "react";
import { titleOf } from "../board/names";
import { keyOf, useHost } from "../host/store";
import type { Instance } from "../host/types";
import { setControl } from "../host/values";

export function useBypassed(instance: number): boolean {
  return useHost((state) => (state.values[keyOf(instance, ":bypass")] ?? 0) > 0.5);
}

export function Footswitch({ instance, labelled }: { instance: Instance; labelled?: boolean }): ReactElement {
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
        setControl(instance.instance, ":bypass", bypassed ? 0 : 1);
      }}
    >
      {labelled && titleOf(instance)}
    </button>
  );
}
