package dev.pedalhost.embed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostService;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs the public API's requests on whichever host serves at present. Any thread. */
final class Requests {
    private final HostService service;

    Requests(HostService service) {
        this.service = service;
    }

    /** Runs a request and returns its result. Any failure is thrown as a {@link PedalhostException}. */
    <T> T call(Function<Host, T> request) {
        return PedalhostException.call(() -> {
            Host host = service.host();
            if (host.isClosed()) {
                throw new HostException(Reason.CLOSED, "the host has been closed");
            }
            return request.apply(host);
        });
    }

    /** Refuses a text that is null or that C and files cannot hold, before any of it reaches a plugin. */
    static String text(String text, String what) {
        requireNonNull(text, what);
        if (text.indexOf('\0') >= 0 || !UTF_8.newEncoder().canEncode(text)) {
            throw HostException.refused(what + " has a NUL or half of a character");
        }
        return text;
    }

    /** Returns a time in milliseconds, or -1 if it is negative. */
    static int millisOf(Duration time) {
        return time.isNegative() ? -1 : (int) Math.min(Integer.MAX_VALUE, TimeUnit.MILLISECONDS.convert(time));
    }

    void run(Consumer<Host> request) {
        call(host -> {
            request.accept(host);
            return true;
        });
    }

    void close() {
        PedalhostException.call(() -> {
            service.close();
            return true;
        });
    }
}
