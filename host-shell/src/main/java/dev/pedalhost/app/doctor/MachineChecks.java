package dev.pedalhost.app.doctor;

import dev.pedalhost.core.audio.jack.ServerInfo;
import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the JACK server and its MIDI, the user's resource limits and the CPU governor. */
public final class MachineChecks {
    /**
     * The lowest real-time priority limit that passes. jackd's threads go up to 15 by default, but those of PipeWire
     * and of most devices are far higher.
     */
    private static final long MIN_PRIORITY = 80;

    /** The lowest locked-memory limit that passes. jackd locks 100 MiB of shared memory in each process. */
    private static final long MIN_LOCKED_MEBIBYTES = 256;

    private static final String HOW_TO_RAISE =
            "' in /etc/security/limits.d/audio.conf, join the group audio, and log in again. A service takes ";

    private MachineChecks() {}

    public static List<Finding> all() {
        String limits = read(Path.of("/proc/self/limits"));
        List<Finding> findings = new ArrayList<>(List.of(jack()));
        findings.addAll(MidiCheck.run());
        findings.addAll(
                List.of(priority(limits), lockedMemory(limits), governor(Path.of("/sys/devices/system/cpu/cpufreq"))));
        return findings;
    }

    private static Finding jack() {
        try {
            ServerInfo server = ServerInfo.ask();
            String fact = server.sampleRate() + " Hz, " + server.period() + " frames";
            return server.realtime()
                    ? Finding.fine("JACK", fact + ", real-time")
                    : new Finding(
                            "JACK",
                            fact + ", not real-time",
                            "Start jackd with --realtime, as a user whose limits allow it.");
        } catch (HostException e) {
            return new Finding(
                    "JACK",
                    e.explanation(),
                    "Start jackd as this user, or give the host --jack auto. Under PipeWire, put pw-jack before the command. JACK_DEFAULT_SERVER chooses a named server.");
        } catch (UnsatisfiedLinkError e) {
            return new Finding("JACK", "its library is missing", "Install JACK (on Debian: jackd2).");
        }
    }

    static Finding priority(String limits) {
        long limit = limitOf(limits, "Max realtime priority");
        return new Finding(
                "Real-time priority",
                limit == Long.MAX_VALUE ? "unlimited" : "up to " + limit,
                limit >= MIN_PRIORITY ? "" : "Put '@audio - rtprio 95" + HOW_TO_RAISE + "LimitRTPRIO=95.");
    }

    static Finding lockedMemory(String limits) {
        long limit = limitOf(limits, "Max locked memory");
        return new Finding(
                "Locked memory",
                limit == Long.MAX_VALUE ? "unlimited" : "up to " + (limit >> 20) + " MiB",
                limit >> 20 >= MIN_LOCKED_MEBIBYTES
                        ? ""
                        : "Put '@audio - memlock unlimited" + HOW_TO_RAISE + "LimitMEMLOCK=infinity.");
    }

    private static long limitOf(String limits, String name) {
        Matcher soft = Pattern.compile(name + " +(\\d{1,18}|unlimited)").matcher(limits);
        return !soft.find() ? 0 : soft.group(1).equals("unlimited") ? Long.MAX_VALUE : Long.parseLong(soft.group(1));
    }

    static Finding governor(Path policies) {
        Set<String> governors = new TreeSet<>();
        try (DirectoryStream<Path> cores = Files.newDirectoryStream(policies, "policy*")) {
            cores.forEach(
                    core -> governors.add(read(core.resolve("scaling_governor")).strip()));
        } catch (IOException noScaling) {
            governors.clear();
        }
        governors.remove("");
        boolean steady = Set.of("performance").containsAll(governors);
        return new Finding(
                "CPU governor",
                governors.isEmpty() ? "none; the frequency is not scaled here" : String.join(", ", governors),
                steady
                        ? ""
                        : "Changes of frequency cause dropouts. As root, at each boot: echo performance | tee "
                                + policies + "/policy*/scaling_governor");
    }

    /** Returns a file's text, or an empty string if it cannot be read. */
    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException absent) {
            return "";
        }
    }
}
