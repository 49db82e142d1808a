package dev.pedalhost.core.isolation;

/** What a message between the host and a plugin's process asks for or tells. */
enum Op {
    // The answers to any call.
    REPLY,
    FAILURE,

    // The host's calls on the control line.
    START,
    NEEDS_RESTART,
    ADOPT_PERIOD,
    PRIME,
    SET_ACTIVE,
    IS_IDLE,
    CAPTURE,
    READ_STATE,
    NEEDS_PAUSE,
    RESTORE,
    SAVE,
    SAVE_WITH_FILES,
    READ_PRESET,
    SAVE_PRESET,
    CONFIGURE,
    LICENSEE,
    VALUE_TEXT,
    OPEN_WINDOW,
    CLOSE,

    // The plugin's calls during one of those. The host answers PAUSE with the call PAUSED, in which the job runs.
    PAUSE,
    PAUSED,
    DEFER_CONTROLS,
    SET_CONTROLS,

    // The host's calls on the window line.
    START_WINDOW,
    SERVE_WINDOW,
    RAISE_WINDOW,
    CLOSE_WINDOW,

    // The window's calls during one of those.
    WINDOW_CONTROL,
    WINDOW_CONFIGURE,
    WINDOW_PROGRAM,
    WINDOW_FILE,
    WINDOW_MIDI,
    WINDOW_STATE,

    // The host's notices.
    SET_PROPERTY,
    REQUEST_PROPERTY,

    // The plugin's notices. The host answers SCRATCH with a reply on the scratch line.
    FACTS,
    CONTROL,
    PORT_STATE,
    LOG,
    EVENT,
    WARNING,
    WORKER_FAULT,
    SCRATCH
}
