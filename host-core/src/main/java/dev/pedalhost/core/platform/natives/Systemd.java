package dev.pedalhost.core.platform.natives;

import static java.util.Objects.requireNonNull;

import java.io.IOException;

/** Speaks to the service manager, if that has started the host. */
public final class Systemd {
    private Systemd() {}

    /** Java has no datagrams on Unix sockets, and the library is there wherever systemd is. */
    public static void notifyReady() throws IOException {
        if (System.getenv("NOTIFY_SOCKET") != null) {
            requireNonNull(Natives.function(Natives.load("libsystemd.so.0"), "sd_notify"))
                    .invokeInt(new Object[] {1, "READY=1"});
        }
    }
}
