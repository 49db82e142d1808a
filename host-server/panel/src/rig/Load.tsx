import type { ReactElement } from "react";
import { useHost } from "../host/store";
import type { Instance } from "../host/types";

/** Shows a plugin's median run time as a percentage of the period. */
export function Load({ instance }: { instance: Instance }): ReactElement {
  const periodMicros = useHost(({ status }) => (status ? (1e6 * status.period) / status.sample_rate : 1));
  const percent = (100 * instance.run_time.median_us) / periodMicros;
  return (
    <small className="load" title="DSP load">
      {percent.toFixed(percent < 10 ? 1 : 0)}%
    </small>
  );
}
