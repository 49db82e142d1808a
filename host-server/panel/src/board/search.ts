// Finds plugins by the words that players use, and remembers this browser's favourite and recent ones.
import type { Plugin } from "../host/types";

const MAX_RECENT = 16;

/** Words that a player may type, for plugins whose name or category has others. */
const SYNONYMS: [RegExp, string][] = [
  [/convo|impulse|\bir\b|cabinet/, "cab cabinet impulse response ir speaker convolver"],
  [/distort|overdrive|fuzz|screamer|waveshaper/, "drive overdrive distortion dirt"],
  [/delay|echo/, "delay echo"],
  [/equali[sz]er|eq\b/, "eq equalizer equaliser"],
  [/neural|\bnam\b|aida/, "amp model capture nam"],
  [/fluid|sf2|sound ?font/, "soundfont sound font sf2"],
  [/pitch|octav/, "pitch octave"],
];

function wordsOf({ name, category, uri }: Plugin): string {
  const own = `${name} ${category}`.toLowerCase();
  return [own, uri.toLowerCase(), ...SYNONYMS.filter(([kind]) => kind.test(own)).map(([, words]) => words)].join(" ");
}

/** Returns the plugins that have all the words. Those that are preferred come first, then those named like the search. */
export function matching(plugins: Plugin[], search: string, preferred: string[]): Plugin[] {
  const text = search.trim().toLowerCase();
  const rank = ({ name, uri }: Plugin): number =>
    8 * Number(name.toLowerCase() === text) +
    4 * Number(preferred.includes(uri)) +
    2 * Number(name.toLowerCase().startsWith(text)) +
    Number(name.toLowerCase().includes(text));
  return plugins
    .filter((plugin) => text.split(" ").every((word) => wordsOf(plugin).includes(word)))
    .sort((a, b) => rank(b) - rank(a) || a.name.localeCompare(b.name));
}

export function remembered(list: "favourites" | "recent"): string[] {
  return localStorage.getItem(`pedalhost-${list}`)?.split("\n") ?? [];
}

export function toggleFavourite(uri: string): string[] {
  const before = remembered("favourites");
  const after = before.includes(uri) ? before.filter((each) => each !== uri) : [...before, uri];
  localStorage.setItem("pedalhost-favourites", after.join("\n"));
  return after;
}

export function noteUsed(uri: string): void {
  const others = remembered("recent").filter((each) => each !== uri);
  localStorage.setItem("pedalhost-recent", [uri, ...others].slice(0, MAX_RECENT).join("\n"));
}
