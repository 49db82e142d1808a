package dev.pedalhost.rig;

/** What the test plugin {@code ruinous} does in its run when its control {@code once} is set. The order mirrors ruinous.c. */
public enum Ruinous {
    NONE,
    DOUBLE_FREE,
    ALLOCATE,
    EXIT,
    CRASH_IN_THREAD,
    EAT_MEMORY,
    SCRIBBLE,
    HANG_IN_LIBRARY,
    FREEZE;

    public static final String URI = TestPlugins.uri("ruinous");

    @SuppressWarnings("EnumOrdinal")
    public int value() {
        return ordinal();
    }
}
