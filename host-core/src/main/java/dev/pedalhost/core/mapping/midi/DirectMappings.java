package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.kernel.DirectMapping;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps the kernel's copies of those mappings that it can apply by itself. Any thread. */
final class DirectMappings {
    /** With more mappings than this, Java applies them all, because the audio thread searches them for each message. */
    private static final int MAX_MAPPINGS = 512;

    /** A mapping in one mode, and the kernel's copy of it. */
    record Entry(MidiMapping mapping, MidiMode mode, DirectMapping direct) {}

    private final MidiDriver driver;
    private volatile List<Entry> entries = List.of();
    private int lastId;

    DirectMappings(MidiDriver driver) {
        this.driver = driver;
    }

    /** Follows a change of the mappings or of their modes. A source is left to Java if any of its mappings is. */
    synchronized void update(List<MidiMapping> mappings, Function<MidiMapping, MidiMode> modes) {
        IdentityHashMap<MidiMapping, Entry> known = new IdentityHashMap<>();
        entries.forEach(entry -> known.put(entry.mapping(), entry));
        List<Entry> next = new ArrayList<>();
        List<MidiSource> leftToJava = new ArrayList<>();
        for (MidiMapping mapping : mappings.size() > MAX_MAPPINGS ? List.<MidiMapping>of() : mappings) {
            MidiMode mode = modes.apply(mapping);
            Entry old = known.get(mapping);
            DirectMapping direct = old != null && old.mode() == mode ? old.direct() : mapping.toDirect(++lastId, mode);
            if (direct == null) {
                leftToJava.add(mapping.source());
            } else {
                next.add(new Entry(mapping, mode, direct));
            }
        }
        next.removeIf(entry -> leftToJava.contains(entry.mapping().source()));
        if (!next.isEmpty() || !entries.isEmpty()) {
            entries = next;
            driver.setDirectMappings(
                    new DirectMapping.Table(next.stream().map(Entry::direct).toList()));
        }
    }

    /** Returns the entry with this id, or null if its mapping has been removed. */
    @Nullable
    Entry find(int id) {
        for (Entry entry : entries) {
            if (entry.direct().id() == id) {
                return entry;
            }
        }
        return null;
    }

    /** Makes the kernel pass a source's messages on to Java for this long. */
    void leaveToJava(MidiSource source, long nanos) {
        for (Entry entry : entries) {
            if (entry.mapping().source().equals(source)) {
                entry.direct().leaveToJava(nanos);
            }
        }
    }
}
