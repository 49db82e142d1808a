package dev.pedalhost.core.audio.jack;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.Natives;
import java.nio.file.Path;

/** Answers the requests of JACK's session API. */
public final class JackSession {
    // The byte offsets of jack_session_event_t.
    private static final int EVENT_TYPE = 0;
    private static final int EVENT_SESSION_DIR = 8;
    private static final int EVENT_CLIENT_UUID = 16;
    private static final int EVENT_COMMAND_LINE = 24;
    private static final int EVENT_FLAGS = 32;

    private static final int SAVE_AND_QUIT = 2;
    private static final int SAVE_ERROR = 1;

    public static final Handler NONE = (folder, uuid) -> {
        throw HostException.refused("this host takes no part in sessions");
    };

    /** Carries out session requests. It is called on a thread of its own. */
    public interface Handler {
        /** Saves the host's state into the folder, and returns the shell command that restores it. */
        String save(Path folder, String uuid);

        default void quit() {}
    }

    private JackSession() {}

    static void answer(JackClient client, long address, Handler handler) {
        Pointer event = new Pointer(address);
        boolean quit = event.getInt(EVENT_TYPE) == SAVE_AND_QUIT;
        String command = "";
        try {
            command = handler.save(
                    Path.of(Natives.text(event.getPointer(EVENT_SESSION_DIR))),
                    Natives.text(event.getPointer(EVENT_CLIENT_UUID)));
        } catch (HostException e) {
            event.setInt(EVENT_FLAGS, SAVE_ERROR);
            quit = false;
        } finally {
            event.setPointer(EVENT_COMMAND_LINE, Natives.strdup(command));
            client.request(() ->
                    JackApi.LIBRARY.getFunction("jack_session_reply").invokeInt(new Object[] {client.borrow(), event}));
            JackApi.LIBRARY.getFunction("jack_session_event_free").invokeVoid(new Object[] {event});
        }
        if (quit) {
            handler.quit();
        }
    }
}
