package dev.pedalhost.app.session;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.lash.Lash;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Refusal;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Handles the save, restore and quit requests of a LASH session server. */
public final class LashClient {
    private static final long POLL_NANOS = 100_000_000;

    private LashClient() {}

    /**
     * Connects to the LASH server and serves it on a new thread. If liblash or the server is missing, it logs that and
     * the program runs unmanaged.
     */
    public static void start(List<String> commandLine, String jackClient, ManagedProgram program) {
        try {
            Lash lash = new Lash(commandLine);
            lash.announce(jackClient);
            Threads.start("lash", () -> serve(lash, program));
        } catch (HostException | UnsatisfiedLinkError e) {
            program.log("running without LASH: " + e.getMessage());
        }
    }

    private static void serve(Lash lash, ManagedProgram program) {
        while (true) {
            Lash.Event request = lash.poll();
            if (request == null) {
                LockSupport.parkNanos(POLL_NANOS);
            } else if (request.type() == Lash.QUIT) {
                program.quit();
                return;
            } else if (request.type() == Lash.SERVER_LOST) {
                program.log("the LASH server has gone; the host plays on");
                return;
            } else if (request.type() == Lash.SAVE_FILE || request.type() == Lash.RESTORE_FILE) {
                transfer(request, program);
                // Confirm even after a failure, because the protocol has no way to report one.
                lash.confirm(request);
            }
        }
    }

    private static void transfer(Lash.Event request, ManagedProgram program) {
        try {
            if (request.type() == Lash.SAVE_FILE) {
                program.save(Path.of(request.text()));
            } else {
                program.restore(Path.of(request.text()));
            }
        } catch (HostException | Refusal e) {
            program.log(String.valueOf(e.getMessage()));
        }
    }
}
