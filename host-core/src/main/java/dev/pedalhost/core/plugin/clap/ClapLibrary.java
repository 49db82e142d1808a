package dev.pedalhost.core.plugin.clap;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Structs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A loaded CLAP library. It stays loaded, since few can be unloaded safely. Main thread only. */
final class ClapLibrary {
    // The places in clap_plugin_entry and clap_plugin_descriptor, where the version takes the first two.
    private static final int ENTRY_INIT = 2;
    private static final int ENTRY_FACTORY = 4;
    private static final int ID = 2;
    private static final int NAME = 3;
    private static final int VENDOR = 4;
    private static final int FEATURES = 10;

    // The places in clap_plugin_factory.
    private static final int COUNT = 0;
    private static final int DESCRIBE = 1;
    private static final int CREATE = 2;

    /** The features that say more than that it is an effect, and the host's categories for them. The first that fits counts. */
    private static final List<String> CATEGORIES = List.of(
            "instrument=Instrument",
            "note-effect=MIDI",
            "analyzer=Analyser",
            "compressor=Compressor",
            "limiter=Limiter",
            "gate=Gate",
            "expander=Expander",
            "equalizer=EQ",
            "filter=Filter",
            "distortion=Distortion",
            "delay=Delay",
            "reverb=Reverb",
            "chorus=Chorus",
            "flanger=Flanger",
            "phaser=Phaser",
            "tremolo=Modulator",
            "pitch-shifter=Pitch Shifter",
            "utility=Utility");

    private static final Map<Path, ClapLibrary> LOADED = new HashMap<>();

    /** What a library tells of a plugin without creating it. */
    record Entry(String id, String name, String vendor, String category) {}

    private final Functions factory;

    private ClapLibrary(Pointer factory) {
        this.factory = new Functions(factory, factory);
    }

    static ClapLibrary of(Path file) {
        return LOADED.computeIfAbsent(file, ClapLibrary::load);
    }

    private static ClapLibrary load(Path file) {
        Pointer entry;
        try {
            entry = Natives.variable(Natives.load(file.toString()), "clap_entry");
        } catch (IOException e) {
            throw new HostException(Reason.INSTANTIATION_FAILED, "cannot load " + e.getMessage());
        }
        Function init = Structs.function(entry, ENTRY_INIT);
        Function getFactory = Structs.function(entry, ENTRY_FACTORY);
        if (entry == null || entry.getInt(0) != 1 || init == null || getFactory == null) {
            throw new HostException(Reason.INSTANTIATION_FAILED, file + " is no library of CLAP 1");
        }
        Pointer factory = (init.invokeInt(new Object[] {file.toString()}) & 0xFF) == 0
                ? null
                : getFactory.invokePointer(new Object[] {"clap.plugin-factory"});
        if (factory == null) {
            throw new HostException(Reason.INSTANTIATION_FAILED, file + " does not start, or has no plugins");
        }
        return new ClapLibrary(factory);
    }

    List<Entry> entries() {
        return IntStream.range(0, factory.number(COUNT))
                .mapToObj(index -> factory.pointer(DESCRIBE, index))
                .filter(Objects::nonNull)
                .map(descriptor -> new Entry(
                        textAt(descriptor, ID),
                        textAt(descriptor, NAME),
                        textAt(descriptor, VENDOR),
                        categoryOf(descriptor)))
                .filter(entry -> !entry.id().isEmpty())
                .toList();
    }

    private static String textAt(Pointer descriptor, int place) {
        Pointer text = Structs.field(descriptor, place);
        return text == null ? "" : Natives.text(text);
    }

    private static String categoryOf(Pointer descriptor) {
        Pointer list = Structs.field(descriptor, FEATURES);
        List<String> features = list == null ? List.of() : List.of(list.getStringArray(0, "UTF-8"));
        return CATEGORIES.stream()
                .map(pair -> pair.split("=", -1))
                .filter(pair -> features.contains(pair[0]))
                .map(pair -> pair[1])
                .findFirst()
                .orElse("");
    }

    @Nullable
    Pointer create(ClapHost host, String id) {
        return factory.pointer(CREATE, host.borrow(), id);
    }
}
