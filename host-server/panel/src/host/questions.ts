// Asks the user before work is lost or a name is needed.
import { command } from "./actions";
import { attempt } from "./session";
import { useHost } from "./store";
import type { Song, Status } from "./types";

/** Returns the choice, or null if the user has closed the question. */
export function askChoice(text: string, ...choices: string[]): Promise<string | null> {
  return new Promise((answer) => useHost.setState({ question: { text, choices, answer } }));
}

export function askName(text: string, initial: string, verb = "OK"): Promise<string | null> {
  return new Promise((answer) => useHost.setState({ question: { text, choices: [verb], initial, answer } }));
}

export async function confirmDeletion(what: string): Promise<boolean> {
  return (await askChoice(`Delete ${what} for good?`, "Keep it", "Delete")) === "Delete";
}

/** Asks for the name of a board or a set list, and returns its path in the boards folder. */
export async function askPath(text: string, initial: string, verb: string): Promise<string | null> {
  const name = await askName(text, initial, verb);
  if (name !== null && !/^[^./][^/]*$/.test(name)) {
    // The next question needs a dialogue of its own, so the last one is given time to close.
    await new Promise((resolve) => setTimeout(resolve));
    return askPath("A name has no slash, and no dot at its start", name, verb);
  }
  return name && `${useHost.getState().status?.boards_folder}/${name}`;
}

export const lastPartOf = (path: string): string => path.split("/").pop() ?? "";

export async function saveBoardAs(): Promise<boolean> {
  const { status, boards } = useHost.getState();
  const path = await askPath("Save the board as", lastPartOf(status?.board ?? ""), "Save");
  const replaces = path !== status?.board && boards.some((board) => board.path === path);
  if (!path || (replaces && (await askChoice(`Replace ${lastPartOf(path)}?`, "Keep it", "Replace")) !== "Replace")) {
    return false;
  }
  return command("board_save", path);
}

/** Saves the board where it is, or asks for a name if it is not in the boards folder. */
export function saveBoard(): Promise<boolean> {
  const { status } = useHost.getState();
  return status?.board.startsWith(`${status.boards_folder}/`) ? command("board_save", status.board) : saveBoardAs();
}

/** Returns whether the playing board may go. The host is asked afresh, because an edit may be a moment old. */
export async function mayLeaveBoard(): Promise<boolean> {
  let unsaved = true;
  const asked = await attempt(async ({ slow }) => {
    unsaved = (await slow.ask<Status>("status")).unsaved;
  });
  if (!asked || !unsaved) {
    return asked;
  }
  const choice = await askChoice("This board has unsaved changes", "Save them", "Drop them", "Stay here");
  return choice === "Save them" ? saveBoard() : choice === "Drop them";
}

export async function loadBoard(path: string): Promise<boolean> {
  return (await mayLeaveBoard()) && command("board_load", path, "partial");
}

/** Selects an entry of the set list. One that only recalls a snapshot of the playing board loses nothing. */
export async function selectSong({ program, path, snapshot, current, problems }: Song): Promise<boolean> {
  const stays = path === useHost.getState().status?.board && (snapshot !== "" || current);
  const cannotPlay = problems.some(({ kind }) => kind === "board");
  return (stays || cannotPlay || (await mayLeaveBoard())) && command("setlist_select", program);
}
