package dev.pedalhost.core.audio.kernel;

/** The kernel's codes for why a plugin is no longer called. Most are signal numbers; guard.h lists them. */
final class FaultCode {
    static final int NONE = 0;

    /** Java sets this itself. The kernel treats any code other than {@link #NONE} as a fault. */
    static final int SUSPENDED = -1;

    private static final int SIGILL = 4;
    private static final int SIGTRAP = 5;
    private static final int SIGABRT = 6;
    private static final int SIGBUS = 7;
    private static final int SIGFPE = 8;
    private static final int SIGSEGV = 11;
    private static final int FAULT_NEVER_RETURNED = 1000;
    private static final int FAULT_STAYS_BAD = 1001;
    static final int FAULT_PROCESS_ENDED = 1002;
    private static final int FAULT_TOO_LATE = 1003;

    private FaultCode() {}

    static String describe(int fault) {
        return switch (fault) {
            case SUSPENDED -> "is suspended";
            case SIGILL, SIGTRAP -> "ran into an illegal instruction";
            case SIGABRT -> "aborted";
            case SIGBUS, SIGSEGV -> "used a bad pointer or overflowed its stack";
            case SIGFPE -> "ran into an arithmetic trap";
            case FAULT_NEVER_RETURNED -> "did not return from its run";
            case FAULT_STAYS_BAD -> "made only NaN or infinity for a second";
            case FAULT_PROCESS_ENDED -> "has lost its process";
            case FAULT_TOO_LATE -> "did not return from its run in time";
            default -> "faulted with code " + fault;
        };
    }
}
