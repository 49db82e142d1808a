package dev.pedalhost.core.audio.jack;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.Natives;
import java.nio.file.Path;
import java.util.UUID;

/** Answers the requests of JACK's session API. */
public final class JackSession {
    // Fields of jack_session_event_t.
    private static final int FOLDER = 8;
    private static final int UUID = 16;
    private static final int COMMAND_LINE = 24;
    private static final int FLAGS = 32;

    private static final int SAVE_AND_QUIT = 2;
    private static final int SAVE_ERROR = 1;

    public static final Handler NONE = (folder, uuid) -> {
        throw HostException.refused("this host takes no part in sessions");
    };

    /** Thread: one of its own. */
    public interface Handler {
        /** Saves into the folder, and returns the shell command that brings the host back. */
        String save(Path folder, String uuid);

        default void quit() {}
    }

    private JackSession() {}

    static void answer(JackClient client, long address, Handler handler) {
        Pointer event = new Pointer(address);
        boolean quit = event.getInt(0) == SAVE_AND_QUIT;
        String command = "";
        try {
            command =
                    handler.save(Path.of(Natives.text(event.getPointer(FOLDER))), Natives.text(event.getPointer(UUID)));
        } catch (HostException e) {
            event.setInt(FLAGS, SAVE_ERROR);
            quit = false;
        } finally {
            event.setPointer(COMMAND_LINE, Natives.strdup(command));
            client.request(() ->
                    JackApi.LIBRARY.getFunction("jack_session_reply").invokeInt(new Object[] {client.borrow(), event}));
            JackApi.LIBRARY.getFunction("jack_session_event_free").invokeVoid(new Object[] {event});
        }
        if (quit) {
            handler.quit();
        }
    }
}
