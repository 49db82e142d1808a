package dev.pedalhost.core.audio;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ports and connections, under the names that commands use. Control thread only. */
public interface Patchbay {
    String MIDI_IN = "mod-host:midi_in";
    String MIDI_OUT = "mod-host:midi_out";

    /** The output that repeats what arrives at {@link #MIDI_IN}. */
    String MIDI_THRU = "mod-host:midi_thru";

    /** The output of MOD's merger, which feeds {@link #MIDI_IN} in the hardware's place while that is loaded. */
    String MERGED_MIDI = "mod-midi-merger:out";

    record Port(String name, PortType type, boolean input, boolean physical) {}

    /** Returns the client part of a port's name, which comes before the colon. */
    static String clientOf(String port) {
        return port.substring(0, Math.max(0, port.indexOf(':')));
    }

    List<Port> ports();

    /** Returns the sound card's playback or capture ports for audio, in channel order. */
    default List<Port> cardPorts(boolean playback) {
        String beginning = playback ? "system:playback_" : "system:capture_";
        return ports().stream()
                .filter(port -> port.name().startsWith(beginning) && port.type() == PortType.AUDIO)
                .sorted(Comparator.comparingInt((Port port) -> port.name().length())
                        .thenComparing(Port::name))
                .toList();
    }

    /**
     * Finds a port by its name or alias, or returns null. With {@code toUse}, asking for {@link #MIDI_OUT} or
     * {@link #MIDI_THRU} creates that port.
     */
    @Nullable
    Port find(String name, boolean toUse);

    /** Returns the {@link MidiDeviceName} of a listed port, or null if it is absent or belongs to no MIDI device. */
    default @Nullable String deviceNameOf(String port) {
        return null;
    }

    /** Returns the ports that a port is connected to, once all earlier changes are in force. */
    List<String> peers(String port);

    /**
     * Connects two ports, and returns false if that cannot be done. A connection that exists already counts as success.
     */
    boolean connect(String source, String destination);

    /**
     * Tries to connect the names as they are, where that is quicker than looking them up first. After false,
     * {@link #connect} may still succeed.
     */
    default boolean connectQuickly(String source, String destination) {
        return false;
    }

    /** Disconnects two ports, and returns false if there was no such connection. */
    boolean disconnect(String source, String destination);

    /**
     * Lets a connection fade out in the same cycle in which the next edit takes effect, if connections fade at all. The
     * caller still has to disconnect it.
     */
    default void fadeOutWithNextEdit(String source, String destination) {}

    /** Returns the bounds that another program has published for its CV port, or null if there are none. */
    PortInfo.@Nullable Range publishedRange(String port);
}
