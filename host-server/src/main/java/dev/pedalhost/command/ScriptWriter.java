package dev.pedalhost.command;

import dev.pedalhost.control.Control;
import dev.pedalhost.engine.Patchbay;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.files.AtomicFiles;
import dev.pedalhost.host.Host;
import dev.pedalhost.midi.MidiMapping;
import dev.pedalhost.midi.MidiSource;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.ConnectionCommands;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.MappingCommands;
import dev.pedalhost.protocol.MonitorCommands;
import dev.pedalhost.protocol.PluginCommands;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.TransportCommands;
import dev.pedalhost.rack.BypassMode;
import dev.pedalhost.rack.CvMappings;
import dev.pedalhost.rack.Instance;
import dev.pedalhost.rack.Rack;
import dev.pedalhost.rack.Wiring;
import dev.pedalhost.transport.Sync;
import dev.pedalhost.transport.Transport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the commands that rebuild the present state of a host. */
final class ScriptWriter {
    private final Host host;
    private final List<String> lines = new ArrayList<>();

    ScriptWriter(Host host) {
        this.host = host;
    }

    void save(Path file) {
        host.exclusively(() -> {
            Path state = Path.of(file.toAbsolutePath().normalize() + ".state");
            boolean hasState = host.states().exists();
            describe(hasState ? state : null);
            if (lines.stream().anyMatch(line -> line.contains("\n") || line.contains("\r"))) {
                throw HostException.refused("a name with a line break cannot be written into a script");
            }
            try {
                AtomicFiles.replace(file, draft -> {
                    Files.write(draft, lines);
                    if (hasState) {
                        host.states().save(state);
                    }
                });
            } catch (IOException e) {
                throw HostException.cannot("write " + file, e);
            }
            return true;
        });
    }

    private void describe(@Nullable Path state) {
        lines.add(PluginCommands.REMOVE.with(-1));
        host.catalogue().addedBundles().forEach(bundle -> lines.add(PluginCommands.BUNDLE_ADD.with(bundle)));
        host.rack().instances().forEach(this::describe);
        if (state != null) {
            lines.add(StateCommands.STATE_LOAD.with(state));
        }
        describeCv();
        describeMidi();
        describeTransport();
        host.levels().watched().forEach(port -> lines.add(MonitorCommands.MONITOR_AUDIO_LEVELS.with(port, true)));
        for (Wiring.Connection connection : host.wiring().connections()) {
            if (isWorthSaving(connection)) {
                lines.add(ConnectionCommands.CONNECT.with(connection.source(), connection.destination()));
            }
        }
    }

    private void describe(Instance instance) {
        int number = instance.number();
        if (number >= Rack.FIRST_TOOL) {
            lines.add(PluginCommands.REMOVE.with(number));
        }
        Command start = instance.isActive() ? PluginCommands.ADD : PluginCommands.PRELOAD;
        String uri = instance.info().uri();
        lines.add(
                instance.displayName().isEmpty()
                        ? start.with(uri, number)
                        : start.with(uri, number, instance.displayName()));
        if (instance.controls().bypassMode() != BypassMode.FADE) {
            lines.add(
                    PluginCommands.BYPASS_MODE.with(number, instance.controls().bypassMode()));
        }
        if (instance.controls().isBypassed()) {
            lines.add(PluginCommands.BYPASS.with(number, true));
        }
        for (Control control : instance.controls().all()) {
            if (control.isSetting()
                    && !control.isBypass()
                    && control.get() != control.port().range().initial()) {
                lines.add(ControlCommands.PARAM_SET.with(number, control.symbol(), control.get()));
            }
        }
        instance.outputs()
                .monitored()
                .forEach(symbol -> lines.add(MonitorCommands.MONITOR_OUTPUT.with(number, symbol)));
    }

    private void describeCv() {
        for (CvMappings.Mapping cv : host.cv().mappings()) {
            Control control = cv.control();
            if (!cv.source().startsWith("effect_")
                    || host.wiring().ports().stream()
                            .anyMatch(port -> port.name().equals(cv.source()))) {
                lines.add(MappingCommands.CV_MAP.with(
                        control.instance(),
                        control.symbol(),
                        cv.source(),
                        cv.min(),
                        cv.max(),
                        cv.polarity().sign()));
            }
        }
    }

    private void describeMidi() {
        for (MidiMapping mapping : host.midi().mappings()) {
            Control control = mapping.control();
            MidiSource source = mapping.source();
            Command map = source.note() ? MappingCommands.MIDI_MAP_NOTE : MappingCommands.MIDI_MAP;
            lines.add(map.with(
                    control.instance(),
                    control.symbol(),
                    source.channel(),
                    source.number(),
                    mapping.min(),
                    mapping.max()));
        }
        host.midi().chosenModes().entrySet().stream()
                .map(mode -> MappingCommands.MIDI_MODE.with(
                        mode.getKey().instance(), mode.getKey().symbol(), mode.getValue()))
                .sorted()
                .forEach(lines::add);
        for (int channel = 0; channel < MidiSource.CHANNELS; channel++) {
            if (host.midi().monitorsPrograms(channel)) {
                lines.add(MonitorCommands.MONITOR_MIDI_PROGRAM.with(channel, true));
            }
            if (host.midi().monitorsControllers(channel)) {
                lines.add(MonitorCommands.MONITOR_MIDI_CONTROL.with(channel, true));
            }
        }
    }

    private void describeTransport() {
        Transport.State state = host.transport().state();
        lines.add(TransportCommands.TRANSPORT.with(state.rolling(), state.beatsPerBar(), state.beatsPerMinute()));
        if (host.transport().sync() != Sync.NONE) {
            lines.add(TransportCommands.TRANSPORT_SYNC.with(host.transport().sync()));
        }
        if (host.transport().sendsClock()) {
            lines.add(TransportCommands.MIDI_CLOCK_OUT.with(true));
        }
    }

    /** The host's own connections and the direct paths, but not those that it makes by itself. */
    private boolean isWorthSaving(Wiring.Connection connection) {
        String source = connection.source();
        String destination = connection.destination();
        boolean automatic = destination.startsWith("mod-host:monitor_")
                || (source.startsWith("mod-monitor:") && destination.startsWith("system:"))
                || (destination.equals(Patchbay.MIDI_IN)
                        && host.wiring().ports().stream()
                                .anyMatch(port -> port.physical() && port.name().equals(source)));
        boolean direct = source.startsWith("system:capture_") && destination.startsWith("system:playback_");
        return !automatic && (direct || isOurs(source) || isOurs(destination));
    }

    private static boolean isOurs(String port) {
        return port.startsWith("effect_") || port.startsWith("mod-host:") || port.startsWith("mod-monitor:");
    }
}
