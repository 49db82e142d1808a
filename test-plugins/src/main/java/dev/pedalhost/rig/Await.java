package dev.pedalhost.rig;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Polls until a condition holds or a deadline passes. */
public final class Await {
    private static final long TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(20);

    private Await() {}

    @FunctionalInterface
    public interface Check {
        void run() throws Exception;
    }

    /** Repeats the check until it passes. After the deadline its last failure is thrown. */
    public static void eventually(Check check) {
        long start = System.nanoTime();
        while (true) {
            try {
                check.run();
                return;
            } catch (Exception | AssertionError failure) {
                if (System.nanoTime() - start > TIMEOUT_NANOS) {
                    throw failure instanceof AssertionError error ? error : new AssertionError(failure);
                }
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(3));
        }
    }

    public static void until(String what, BooleanSupplier condition) {
        eventually(() -> {
            if (!condition.getAsBoolean()) {
                throw new AssertionError("waited in vain until " + what);
            }
        });
    }
}
