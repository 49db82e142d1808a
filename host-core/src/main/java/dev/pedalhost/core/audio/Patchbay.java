package dev.pedalhost.core.audio;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ports and connections, under the names that commands use. Control thread. */
public interface Patchbay {
    String MIDI_IN = "mod-host:midi_in";
    String MIDI_OUT = "mod-host:midi_out";

    /** Repeats what comes to {@link #MIDI_IN}. */
    String MIDI_THRU = "mod-host:midi_thru";

    record Port(String name, PortType type, boolean input, boolean physical) {}

    /** What comes before the colon. */
    static String clientOf(String port) {
        return port.substring(0, Math.max(0, port.indexOf(':')));
    }

    List<Port> ports();

    /** The sound card's audio channels, in order. */
    default List<Port> cardPorts(boolean playback) {
        String beginning = playback ? "system:playback_" : "system:capture_";
        return ports().stream()
                .filter(port -> port.name().startsWith(beginning) && port.type() == PortType.AUDIO)
                .sorted(Comparator.comparingInt((Port port) -> port.name().length())
                        .thenComparing(Port::name))
                .toList();
    }

    /** An alias is resolved. Asking for {@link #MIDI_OUT} or {@link #MIDI_THRU} in order to use it makes that port appear. */
    @Nullable
    Port find(String name, boolean toUse);

    /** With all earlier changes in force. */
    List<String> peers(String port);

    /** False if it cannot be done. A connection that exists already is fine. */
    boolean connect(String source, String destination);

    /** Tries the names as they are, where that is quicker than looking them up first. False proves nothing. */
    default boolean connectQuickly(String source, String destination) {
        return false;
    }

    /** False if there was no such connection. */
    boolean disconnect(String source, String destination);

    /** The bounds that another program has published for its CV port. */
    PortInfo.@Nullable Range publishedRange(String port);
}
