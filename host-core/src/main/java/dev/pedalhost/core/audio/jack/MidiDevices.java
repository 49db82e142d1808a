package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.MidiDeviceName.fold;
import static dev.pedalhost.core.audio.jack.JackApi.JACK;

import com.sun.jna.NativeLong;
import dev.pedalhost.core.audio.MidiDeviceName;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jspecify.annotations.Nullable;

/** Finds the JACK port that a {@link MidiDeviceName} means. Control thread only. */
final class MidiDevices {
    private static final long ALIAS_TIMEOUT_MILLIS = 250;

    /** The names that jackd's MIDI drivers give, which say nothing of the device. */
    private static final Pattern ANONYMOUS = Pattern.compile("system(_midi)?:(midi_)?(capture|playback)_\\d+");

    /** A MIDI port as JACK lists it. */
    record Listed(String name, List<String> aliases, boolean physical) {}

    /** Lists JACK's MIDI outputs, which is where devices' messages arrive, or its inputs. */
    @FunctionalInterface
    interface Listing {
        List<Listed> ports(boolean outputs);
    }

    /** One of a port's descriptions, with its number within the device filled in. */
    private record Candidate(String port, String device, int number, String label) {}

    private final Listing listing;

    /** The ports whose alias has been waited for in vain. */
    private final Set<String> withoutAlias = new HashSet<>();

    MidiDevices(Listing listing) {
        this.listing = listing;
    }

    static MidiDevices of(JackClient client) {
        return new MidiDevices(outputs -> list(client, outputs));
    }

    private static List<Listed> list(JackClient client, boolean outputs) {
        List<Listed> ports = new ArrayList<>();
        if (client.isLost()) {
            return ports;
        }
        NativeLong direction = new NativeLong(outputs ? JackApi.OUTPUT : JackApi.INPUT);
        for (String name : JackApi.takeNames(JACK.jack_get_ports(client.raw(), null, JackApi.MIDI, direction))) {
            JackLibrary._jack_port port = JACK.jack_port_by_name(client.raw(), name);
            if (port != null) {
                boolean physical = (JACK.jack_port_flags(port) & JackApi.PHYSICAL) != 0;
                ports.add(new Listed(name, JackApi.aliasesOf(port.getPointer()), physical));
            }
        }
        return ports;
    }

    /** Returns the JACK name of the port that a name means, or null if it is no device's name or the device is absent. */
    @Nullable
    String find(String name) {
        String device = MidiDeviceName.deviceOf(name);
        String wanted = device == null ? "" : fold(MidiDeviceName.tidy(device));
        if (wanted.isEmpty()) {
            return null;
        }
        boolean outputs = name.startsWith(MidiDeviceName.CAPTURE);
        List<Listed> ports = listing.ports(outputs);
        String found = match(wanted, ports);
        if (found != null || ports.stream().noneMatch(this::awaitsAlias)) {
            return found;
        }
        // jackd announces a port before it gives it an alias, and does not announce the alias.
        Threads.await(
                ALIAS_TIMEOUT_MILLIS, () -> listing.ports(outputs).stream().noneMatch(this::awaitsAlias));
        ports = listing.ports(outputs);
        ports.stream().filter(this::awaitsAlias).forEach(port -> withoutAlias.add(port.name()));
        return match(wanted, ports);
    }

    private boolean awaitsAlias(Listed port) {
        return port.aliases().isEmpty()
                && ANONYMOUS.matcher(port.name()).matches()
                && !withoutAlias.contains(port.name());
    }

    /** Looks for a port of that name, then for "DEVICE MIDI N", and then for the first port of a device. */
    private static @Nullable String match(String wanted, List<Listed> ports) {
        List<Candidate> candidates = candidatesOf(ports);
        Stream<Predicate<Candidate>> tests = Stream.of(
                each -> wanted.equals(each.label()) || wanted.equals(each.device() + " " + each.label()),
                each -> wanted.equals(each.device() + " midi " + each.number()),
                each -> wanted.equals(each.device()),
                each -> beginsWithDevice(each, wanted));
        return tests.flatMap(
                        test -> candidates.stream().filter(test).sorted(Comparator.comparingInt(Candidate::number)))
                .map(Candidate::port)
                .findFirst()
                .orElse(null);
    }

    /** Guesses for a port that is known only by its own name, as under -X raw. ALSA begins that with the device's. */
    private static boolean beginsWithDevice(Candidate port, String wanted) {
        String ending = " midi " + port.number();
        String device = wanted.endsWith(ending) ? wanted.substring(0, wanted.length() - ending.length()) : wanted;
        return port.device().equals(port.label()) && port.label().startsWith(device + " ");
    }

    /** Describes the ports. Those whose names have no number are counted within their device, in JACK's order. */
    private static List<Candidate> candidatesOf(List<Listed> ports) {
        List<Candidate> candidates = new ArrayList<>();
        Map<String, Set<String>> portsByDevice = new HashMap<>();
        for (Listed port : ports) {
            for (MidiDevicePort each : describe(port)) {
                Set<String> soFar = portsByDevice.computeIfAbsent(fold(each.device()), device -> new HashSet<>());
                soFar.add(port.name());
                int number = each.number() == 0 ? soFar.size() : each.number();
                candidates.add(new Candidate(port.name(), fold(each.device()), number, fold(each.label())));
            }
        }
        return candidates;
    }

    private static List<MidiDevicePort> describe(Listed port) {
        List<String> names =
                Stream.concat(Stream.of(port.name()), port.aliases().stream()).toList();
        List<MidiDevicePort> known = names.stream()
                .map(MidiDevicePort::parse)
                .filter(Objects::nonNull)
                .flatMap(MidiDevices::withDeviceOfLabel)
                .toList();
        if (!port.physical() || known.stream().anyMatch(each -> each.number() > 0)) {
            return known;
        }
        // Other hardware, such as PipeWire's Bluetooth devices, has a name or alias of the form DEVICE:PORT.
        Stream<MidiDevicePort> plain = names.stream()
                .filter(name -> MidiDevicePort.parse(name) == null
                        && !ANONYMOUS.matcher(name).matches())
                .map(name -> MidiDevicePort.of(Patchbay.clientOf(name), 0, name.substring(name.indexOf(':') + 1)));
        return Stream.concat(known.stream(), plain).toList();
    }

    /** Adds a reading that takes the device from the label, because PipeWire 0.3 calls a device by its card's long name. */
    private static Stream<MidiDevicePort> withDeviceOfLabel(MidiDevicePort port) {
        return port.number() == 0 || port.label().isEmpty()
                ? Stream.of(port)
                : Stream.of(port, MidiDevicePort.of("", port.number(), port.label()));
    }
}
