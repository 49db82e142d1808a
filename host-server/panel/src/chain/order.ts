// Works out where a dragged pedal goes.

/**
 * Returns the pedal that a dragged one goes in front of, -1 for the end, or null if it stays where it is. It takes the place
 * of the step that it is dropped on, which makes way towards where it came from.
 */
export function nextAfterDrop(steps: number[][], pedal: number, onto: number): number | null {
  const from = steps.findIndex((step) => step.includes(pedal));
  if (from === onto || !steps[onto]) {
    return null;
  }
  return steps[onto < from ? onto : onto + 1]?.[0] ?? -1;
}
