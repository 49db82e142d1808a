package dev.pedalhost.core.audio.jack;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Natives;
import java.util.List;
import java.util.stream.Stream;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jaudiolibs.jnajack.lowlevel.JackLibraryDirect;
import org.jspecify.annotations.Nullable;

/** Gives access to libjack: it holds JNAJack's low-level binding, and binds the functions that JNAJack lacks. */
final class JackApi {
    static final String AUDIO = "32 bit float mono audio";
    static final String MIDI = "8 bit raw midi";

    static final int INPUT = 1;
    static final int OUTPUT = 2;
    static final int PHYSICAL = 4;
    static final int TERMINAL = 0x10;
    static final int CONTROL_VOLTAGE = 0x100;
    static final int CAPTURE_LATENCY = 0;
    static final int PLAYBACK_LATENCY = 1;

    static final NativeLibrary LIBRARY = Natives.bind(JackApi.class, "libjack.so.0", "jackd2");
    static final JackLibraryDirect JACK;

    static {
        // JNAJack searches for the library by a name without a version. This makes it find the same one that the kernel
        // uses.
        NativeLibrary.addSearchPath("jack", Natives.folderOf(LIBRARY.getFunction("jack_client_open")));
        JACK = new JackLibraryDirect();
        KernelJack.ph_jack_keep_quiet();
    }

    private JackApi() {}

    /** Reads a list of names that JACK allocated, and frees it. */
    static List<String> takeNames(@Nullable Pointer names) {
        if (names == null) {
            return List.of();
        }
        List<String> list = List.of(names.getStringArray(0, "UTF-8"));
        JACK.jack_free(names);
        return list;
    }

    /** Returns a port's aliases, of which JACK keeps two at most. */
    static List<String> aliasesOf(Pointer port) {
        int size = jack_port_name_size() + 1;
        try (Memory texts = new Memory(2L * size)) {
            texts.clear();
            try (Memory pointers = new Memory(2L * Native.POINTER_SIZE)) {
                pointers.setPointer(0, texts);
                pointers.setPointer(Native.POINTER_SIZE, texts.share(size));
                jack_port_get_aliases(port, pointers);
            }
            // Both are read whatever the count, because jackd leaves the first empty if only the second is set.
            return Stream.of(Natives.text(texts), Natives.text(texts.share(size)))
                    .filter(alias -> !alias.isEmpty())
                    .toList();
        }
    }

    private static native int jack_port_name_size();

    private static native int jack_port_get_aliases(Pointer port, Pointer aliases);

    /** Removes the process callback of an inactive client. */
    static void clearProcessCallback(Pointer client) {
        jack_set_process_callback(client, null, null);
    }

    private static native int jack_set_process_callback(
            Pointer client, @Nullable Pointer callback, @Nullable Pointer argument);

    /** Returns the library's version, or an empty string for JACK 1, which lacks this function. */
    static String jack_get_version_string() {
        try {
            return LIBRARY.getFunction("jack_get_version_string").invokeString(new Object[0], false);
        } catch (UnsatisfiedLinkError jack1) {
            return "";
        }
    }

    /** Throws if the library is JACK 1's, under which a chain of clients can gain delay, and removing them can hang. */
    static void refuseJack1() {
        if (jack_get_version_string().isEmpty()) {
            throw new HostException(
                    Reason.JACK_CLIENT_FAILED,
                    "JACK 1 is not supported; install JACK 2 (on Debian: jackd2), or use PipeWire through pw-jack");
        }
    }

    static native JackLibrary.@Nullable _jack_client jack_client_open(
            String name, int options, IntByReference status, String uuid);

    static native int jack_port_rename(Pointer client, Pointer port, String name);

    static native int jack_client_real_time_priority(Pointer client);

    static native int jack_transport_query(Pointer client, @Nullable Pointer position);

    static native Pointer jack_port_type(Pointer port);

    static native long jack_port_uuid(Pointer port);

    static native void jack_port_get_latency_range(Pointer port, int mode, int[] minAndMax);

    static native @Nullable Pointer jack_client_get_uuid(Pointer client);

    static native int jack_uuid_parse(Pointer text, long[] uuid);

    static native int jack_set_property(Pointer client, long subject, String key, String value, String type);

    static native int jack_get_property(long subject, String key, PointerByReference value, PointerByReference type);

    static native int jack_remove_properties(Pointer client, long subject);

    static native long jack_internal_client_load(Pointer client, String name, int options, int[] status);

    static native long jack_internal_client_handle(Pointer client, String name, int[] status);

    static native int jack_internal_client_unload(Pointer client, long handle);
}
