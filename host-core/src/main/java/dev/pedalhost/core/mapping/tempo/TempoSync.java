package dev.pedalhost.core.mapping.tempo;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.transport.Transport;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Makes controls follow the tempo, each at a note value. Any thread. */
public final class TempoSync {
    /** A control that follows the tempo. {@code unit} is empty for the control's own. */
    public record Mapping(Control control, NoteValue note, String unit) {}

    private static final List<String> UNITS = List.of("ms", "s", "min", "Hz", "kHz", "BPM");

    private final Transport transport;
    private final List<Mapping> mappings = new CopyOnWriteArrayList<>();
    private volatile float followed;

    public TempoSync(Events events, Transport transport) {
        this.transport = transport;
        followed = transport.state().beatsPerMinute();
        events.listen((event, requester) -> {
            if (event instanceof HostEvent.InstanceRemoved removed) {
                mappings.removeIf(mapping -> mapping.control().instance() == removed.instance());
            } else if (event instanceof HostEvent.TransportChanged change && change.beatsPerMinute() != followed) {
                followed = change.beatsPerMinute();
                mappings.forEach(this::apply);
            }
        });
    }

    public List<Mapping> mappings() {
        return List.copyOf(mappings);
    }

    public boolean isSynced(Control control) {
        return mappings.stream().anyMatch(mapping -> mapping.control().equals(control));
    }

    /** Returns the unit that a word stands for, as commands spell it, or null if it is none of time or rate. */
    public static @Nullable String unitNamed(String word) {
        return UNITS.stream().filter(word::equalsIgnoreCase).findFirst().orElse(null);
    }

    /** Throws unless a control with {@code ownUnit} can follow the tempo, in {@code unit} if that is not empty. */
    public static void check(String ownUnit, String unit) {
        if (unitNamed(unit.isEmpty() ? ownUnit : unit) == null) {
            throw HostException.refused("the control's unit is none of time or rate; name the one that it takes: "
                    + String.join(", ", UNITS));
        }
    }

    /** Throws for the transport's number, because the tempo cannot follow itself. */
    public static void requirePlugin(int instance) {
        if (instance == Rack.TRANSPORT) {
            throw HostException.refused("only a plugin's control can follow the tempo");
        }
    }

    /** Makes a control follow the tempo, and sets it at once. */
    public void map(Mapping mapping) {
        Control control = mapping.control();
        requirePlugin(control.instance());
        check(control.port().unit(), mapping.unit());
        synchronized (this) {
            unmap(control);
            mappings.add(mapping);
            mappings.removeIf(each -> each.control().isGone());
        }
        apply(mapping);
    }

    /** Ends a control's sync. It keeps its value. */
    public void unmap(Control control) {
        mappings.removeIf(mapping -> mapping.control().equals(control));
    }

    private void apply(Mapping mapping) {
        double seconds = mapping.note().wholeNotes() * 240 / transport.state().beatsPerMinute();
        String unit =
                unitNamed(mapping.unit().isEmpty() ? mapping.control().port().unit() : mapping.unit());
        double value = switch (String.valueOf(unit)) {
            case "ms" -> 1000 * seconds;
            case "min" -> seconds / 60;
            case "Hz" -> 1 / seconds;
            case "kHz" -> 0.001 / seconds;
            case "BPM" -> 60 / seconds;
            default -> seconds;
        };
        Events.asUnrequested(() -> mapping.control().set((float) value));
    }
}
