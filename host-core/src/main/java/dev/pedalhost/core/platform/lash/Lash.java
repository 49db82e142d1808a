package dev.pedalhost.core.platform.lash;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.Natives;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A connection to a LASH server. Only one thread at a time may use it. */
public final class Lash {
    private static final int CONFIG_FILE = 2;
    /** Keeps liblash from starting lashd, which would listen on every network interface and outlive the host. */
    private static final int NO_START_SERVER = 0x20;

    private static final int PROTOCOL_2_0 = 2 << 16;
    private static final int CLIENT_NAME = 1;

    public static final int SAVE_FILE = 4;
    public static final int RESTORE_FILE = 5;
    public static final int QUIT = 9;
    public static final int SERVER_LOST = 10;

    /** A request from the server. For saving and restoring, {@code text} is the folder. */
    public record Event(int type, String text) {}

    static {
        Natives.bind(Lash.class, "liblash.so.1", "it is not packaged; build LASH or LADISH");
    }

    private final Pointer client;

    /**
     * Connects to the server. {@code commandLine} is the command that the server will use to restart the host,
     * including any {@code --lash-} arguments.
     */
    public Lash(List<String> commandLine) {
        // liblash keeps pointers to these strings, so they are never freed.
        Pointer words = new Pointer(Native.malloc((commandLine.size() + 1L) * Native.POINTER_SIZE));
        for (int i = 0; i <= commandLine.size(); i++) {
            words.setPointer(
                    (long) i * Native.POINTER_SIZE, i < commandLine.size() ? Natives.strdup(commandLine.get(i)) : null);
        }
        Pointer arguments = lash_extract_args(new IntByReference(commandLine.size()), new PointerByReference(words));
        Pointer opened = lash_init(arguments, "pedalhost", CONFIG_FILE | NO_START_SERVER, PROTOCOL_2_0);
        if (opened == null) {
            throw HostException.refused("no LASH server answers");
        }
        client = opened;
    }

    public void announce(String jackClient) {
        Pointer name = lash_event_new_with_type(CLIENT_NAME);
        lash_event_set_string(name, "pedalhost");
        lash_send_event(client, name);
        lash_jack_client_name(client, jackClient);
    }

    /** Returns the next request, or null if there is none. The caller must poll, because liblash has no way to wait. */
    public @Nullable Event poll() {
        Pointer event = lash_get_event(client);
        if (event == null) {
            return null;
        }
        Event request =
                new Event(lash_event_get_type(event), Objects.requireNonNullElse(lash_event_get_string(event), ""));
        lash_event_destroy(event);
        return request;
    }

    /** Tells the server that a request is done. */
    public void confirm(Event request) {
        lash_send_event(client, lash_event_new_with_type(request.type()));
    }

    private static native @Nullable Pointer lash_extract_args(IntByReference count, PointerByReference words);

    private static native @Nullable Pointer lash_init(
            @Nullable Pointer arguments, String clientClass, int flags, int protocol);

    private static native void lash_jack_client_name(Pointer client, String name);

    private static native @Nullable Pointer lash_get_event(Pointer client);

    private static native void lash_send_event(Pointer client, Pointer event);

    private static native Pointer lash_event_new_with_type(int type);

    private static native void lash_event_set_string(Pointer event, String text);

    private static native int lash_event_get_type(Pointer event);

    private static native @Nullable String lash_event_get_string(Pointer event);

    private static native void lash_event_destroy(Pointer event);
}
