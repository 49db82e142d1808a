import type { ReactElement } from "react";
import { command } from "../host/actions";
import type { Problem } from "../host/types";

/** The kinds whose lines `board_prune` does not drop, since they go with their pedal or file. */
const NOT_PRUNED = ["plugin", "file", "state", "store"];

/** Says in a few words what is missing, such as "2 plugins, 1 file". */
export function summaryOf(problems: Problem[]): string {
  const counts = new Map<string, number>();
  for (const { kind } of problems) {
    const word = ["plugin", "control", "port", "file", "preset", "snapshot", "board"].includes(kind) ? kind : "setting";
    counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return [...counts].map(([word, count]) => `${count} ${word}${count > 1 ? "s" : ""}`).join(", ");
}

export function headlineOf(problems: Problem[]): string {
  return problems.some(({ kind }) => kind === "store")
    ? "Your edits are not being kept"
    : `Playing without ${summaryOf(problems)}`;
}

export function Problems({ problems }: { problems: Problem[] }): ReactElement | null {
  if (problems.length === 0) {
    return null;
  }
  return (
    <section aria-label="Missing">
      <h3>Missing from this board</h3>
      {problems.map(({ message, instance }) => (
        <p key={`${instance} ${message}`} className="trouble">
          {message}
        </p>
      ))}
      <p className="quiet">Saving keeps all of it. Install or put back what is missing, and load the board again.</p>
      {problems.some(({ kind }) => !NOT_PRUNED.includes(kind)) && (
        <button type="button" onClick={() => command("board_prune")}>
          Forget the settings that cannot be played
        </button>
      )}
    </section>
  );
}
