package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.kernel.DirectMapping;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps the kernel's copies of those mappings that it can apply by itself. Any thread. */
final class DirectMappings {
    /** With more mappings than this, Java applies them all, because the audio thread searches them for each message. */
    private static final int MAX_MAPPINGS = 512;

    /** A mapping with its options, and the kernel's copy of it. */
    record Entry(Response response, DirectMapping direct) {
        MidiSource source() {
            return response.mapping.source();
        }
    }

    private final MidiDriver driver;
    private volatile List<Entry> entries = List.of();
    private int lastId;

    DirectMappings(MidiDriver driver) {
        this.driver = driver;
    }

    /** Follows a change of the mappings or of their options. A message is left to Java if any of its mappings is. */
    synchronized void update(List<Response> responses) {
        Map<Response, DirectMapping> known = new HashMap<>();
        entries.forEach(entry -> known.put(entry.response(), entry.direct()));
        List<Entry> next = new ArrayList<>();
        List<MidiSource> leftToJava = new ArrayList<>();
        for (Response response : responses.size() > MAX_MAPPINGS ? List.<Response>of() : responses) {
            DirectMapping direct = known.containsKey(response) ? known.get(response) : response.toDirect(++lastId);
            if (direct == null) {
                leftToJava.add(response.mapping.source());
            } else {
                next.add(new Entry(response, direct));
            }
        }
        next.removeIf(entry -> leftToJava.stream().anyMatch(entry.source()::overlaps));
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

    /** Makes the kernel pass the messages with this status and first byte on to Java, for this long. */
    void leaveToJava(int status, int number, long nanos) {
        for (Entry entry : entries) {
            if (entry.source().status() == status && entry.source().number() == number) {
                entry.direct().leaveToJava(nanos);
            }
        }
    }
}
