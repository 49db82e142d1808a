package dev.pedalhost.core.audio.kernel;

/** The kernel's numbers for why a plugin is not called: signals, and the one from guard.h. */
final class FaultCode {
    static final int SUSPENDED = -1;

    private FaultCode() {}

    static String describe(int fault) {
        return switch (fault) {
            case SUSPENDED -> "is suspended";
            case 4, 5 -> "ran into an illegal instruction";
            case 6 -> "aborted";
            case 7, 11 -> "used a bad pointer or overflowed its stack";
            case 8 -> "ran into an arithmetic trap";
            default -> "did not return from its run";
        };
    }
}
