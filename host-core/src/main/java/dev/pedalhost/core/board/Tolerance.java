package dev.pedalhost.core.board;

/** What loading does with a board that cannot be played whole. */
public enum Tolerance {
    /** The board is refused, and every problem is named. */
    STRICT,
    /** The rest is played, and what cannot be played is kept for the next save. */
    PARTIAL
}
