package dev.pedalhost.embed;

import dev.pedalhost.core.model.failure.HostException;
import java.util.function.Supplier;

/** A request that the host has turned down, and that has changed nothing. The message names the cause. */
public final class PedalhostException extends RuntimeException {
    private PedalhostException(HostException refusal) {
        super(refusal.explanation());
    }

    static <T> T call(Supplier<T> request) {
        try {
            return request.get();
        } catch (HostException refusal) {
            throw new PedalhostException(refusal);
        }
    }

    static void run(Runnable request) {
        call(() -> {
            request.run();
            return true;
        });
    }
}
