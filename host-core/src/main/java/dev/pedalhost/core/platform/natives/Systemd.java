package dev.pedalhost.core.platform.natives;

import static java.util.Objects.requireNonNull;

import java.io.IOException;

/** Sends notifications to systemd, if it started the host. */
public final class Systemd {
    private Systemd() {}

    /**
     * Tells systemd that the host is ready. This calls libsystemd, which is installed wherever systemd is, because Java
     * cannot send datagrams on Unix sockets.
     */
    public static void notifyReady() throws IOException {
        if (System.getenv("NOTIFY_SOCKET") != null) {
            requireNonNull(Natives.function(Natives.load("libsystemd.so.0"), "sd_notify"))
                    .invokeInt(new Object[] {1, "READY=1"});
        }
    }
}
