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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jspecify.annotations.Nullable;

/** Finds the JACK port that a {@link MidiDeviceName} means, and the name of a port. Control thread only. */
final class MidiDevices {
    private static final long ALIAS_TIMEOUT_MILLIS = 250;

    /** The names that jackd's MIDI drivers give, which say nothing of the device. */
    private static final Pattern ANONYMOUS = Pattern.compile("system(_midi)?:(midi_)?(capture|playback)_\\d+");

    /** The ending that picks the second or a later one of several devices with the same name. */
    private static final Pattern TWIN = Pattern.compile("(.+) #([1-9]\\d{0,2})");

    /** A MIDI port as JACK lists it. */
    record Listed(String name, List<String> aliases, boolean physical) {}

    /** Lists JACK's MIDI outputs, which is where devices' messages arrive, or its inputs. */
    @FunctionalInterface
    interface Listing {
        List<Listed> ports(boolean outputs);
    }

    /** A device's port, with its place among its {@link MidiTwins} and all that its name and aliases say. */
    private record Device(String port, int twin, List<MidiDevicePort> readings) {}

    /** One of a port's readings, folded for comparison. */
    private record Candidate(String port, String device, int number, String label) {}

    private final Listing listing;
    private final MidiTwins outputTwins = new MidiTwins();
    private final MidiTwins inputTwins = new MidiTwins();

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
        if (device == null) {
            return null;
        }
        boolean outputs = name.startsWith(MidiDeviceName.CAPTURE);
        List<Listed> ports = listing.ports(outputs);
        String found = match(device, read(ports, outputs));
        return found != null || ports.stream().noneMatch(this::awaitsAlias)
                ? found
                : match(device, read(withAliases(outputs), outputs));
    }

    /** Returns the name under which {@link #find} finds a port, or null if nothing tells of a device behind it. */
    @Nullable
    String nameOf(String port, boolean output) {
        List<Device> devices = read(withAliases(output), output);
        return devices.stream()
                .filter(each -> each.port().equals(port))
                .map(each -> nameOf(each.readings()) + (each.twin() == 1 ? "" : " #" + each.twin()))
                .filter(name -> port.equals(match(name, devices)))
                .map(name -> MidiDeviceName.portOf(name, output))
                .findFirst()
                .orElse(null);
    }

    /** Returns the names of the physical outputs or inputs. A port that tells of no device keeps JACK's name. */
    List<String> hardware(boolean outputs) {
        return listing.ports(outputs).stream()
                .filter(Listed::physical)
                .map(port -> Objects.requireNonNullElse(nameOf(port.name(), outputs), port.name()))
                .toList();
    }

    /** Prefers the device that the label names, since that is the name which all drivers agree on. */
    private static String nameOf(List<MidiDevicePort> readings) {
        return MidiDeviceName.tidy(readings.stream()
                .filter(MidiDevicePort::isNamedByLabel)
                .findFirst()
                .orElse(readings.get(0))
                .name());
    }

    /** Lists the ports once they have their aliases. jackd announces a port before it sets those, and not again. */
    private List<Listed> withAliases(boolean outputs) {
        List<Listed> ports = listing.ports(outputs);
        if (ports.stream().anyMatch(this::awaitsAlias)) {
            Threads.await(
                    ALIAS_TIMEOUT_MILLIS, () -> listing.ports(outputs).stream().noneMatch(this::awaitsAlias));
            ports = listing.ports(outputs);
            ports.stream().filter(this::awaitsAlias).forEach(port -> withoutAlias.add(port.name()));
        }
        return ports;
    }

    private boolean awaitsAlias(Listed port) {
        return port.aliases().isEmpty()
                && ANONYMOUS.matcher(port.name()).matches()
                && !withoutAlias.contains(port.name());
    }

    private static @Nullable String match(String name, List<Device> devices) {
        Matcher twin = TWIN.matcher(name);
        String found = twin.matches() ? match(twin.group(1), Integer.parseInt(twin.group(2)), devices) : null;
        return found != null ? found : match(name, 1, devices);
    }

    /** Looks for a port of that name, then for "DEVICE MIDI N", and then for the first port of a device. */
    private static @Nullable String match(String name, int twin, List<Device> devices) {
        String wanted = fold(MidiDeviceName.tidy(name));
        List<Candidate> candidates = devices.stream()
                .filter(device -> device.twin() == twin && !wanted.isEmpty())
                .flatMap(device -> device.readings().stream()
                        .map(each ->
                                new Candidate(device.port(), fold(each.device()), each.number(), fold(each.label()))))
                .toList();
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

    /** Describes the ports of devices. Those whose names have no number are counted within their device, in JACK's order. */
    private List<Device> read(List<Listed> ports, boolean outputs) {
        Map<String, List<String>> labelsByDevice = new HashMap<>();
        Map<String, List<MidiDevicePort>> readings = new LinkedHashMap<>();
        for (Listed port : ports) {
            for (MidiDevicePort each : describe(port)) {
                // Labels are counted, and not ports, so that two devices of one kind get the same numbers.
                List<String> labels = labelsByDevice.computeIfAbsent(fold(each.device()), device -> new ArrayList<>());
                if (!labels.contains(each.label())) {
                    labels.add(each.label());
                }
                int number = each.number() == 0 ? labels.indexOf(each.label()) + 1 : each.number();
                readings.computeIfAbsent(port.name(), name -> new ArrayList<>())
                        .add(new MidiDevicePort(each.device(), number, each.label()));
            }
        }
        Map<String, String> names = new HashMap<>();
        readings.forEach((port, each) -> names.put(port, fold(nameOf(each))));
        MidiTwins twins = outputs ? outputTwins : inputTwins;
        twins.update(names);
        List<Device> devices = new ArrayList<>();
        readings.forEach((port, each) -> devices.add(new Device(port, twins.placeOf(port), each)));
        return devices;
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
