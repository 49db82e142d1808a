package dev.pedalhost.core.platform.natives;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Function;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Sends notifications to systemd, if it started the host. */
public final class Systemd {
    private static @Nullable Function notify;

    private Systemd() {}

    public static void notifyReady() throws IOException {
        send("READY=1");
    }

    /** Returns whether systemd restarts the host when {@link #notifyAlive} is no longer called. */
    public static boolean isWatching() {
        return System.getenv("WATCHDOG_USEC") != null;
    }

    public static void notifyAlive() throws IOException {
        if (isWatching()) {
            send("WATCHDOG=1");
        }
    }

    /** Calls libsystemd, which is installed wherever systemd is, because Java cannot send datagrams on Unix sockets. */
    private static synchronized void send(String state) throws IOException {
        if (System.getenv("NOTIFY_SOCKET") != null) {
            // The function is kept, because looking it up waits for any plugin that hangs while it is loaded.
            notify = notify != null
                    ? notify
                    : requireNonNull(Natives.function(Natives.load("libsystemd.so.0"), "sd_notify"));
            notify.invokeInt(new Object[] {0, state});
        }
    }
}
