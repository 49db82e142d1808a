package dev.pedalhost.core.board;

import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.rack.Instance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What one snapshot holds. {@link Snapshots} guards it. */
final class Snapshot {
    /** The control values, by instance number and then by symbol. */
    final Map<Integer, Map<String, Float>> values = new TreeMap<>();

    /** The properties. Their entries' names and places are not kept up to date. */
    final List<Board.PropertyEntry> properties = new ArrayList<>();

    MidiMessages midi = MidiMessages.NONE;

    void put(Board.PropertyEntry property) {
        properties.removeIf(
                old -> old.instance() == property.instance() && old.uri().equals(property.uri()));
        properties.add(property);
    }

    void forget(int instance) {
        values.remove(instance);
        properties.removeIf(property -> property.instance() == instance);
    }

    /** Takes an instance's present properties: all that can be set, or only those that it holds already. */
    void takeProperties(Instance instance, boolean all) {
        for (PropertyInfo property : instance.info().properties()) {
            PropertyValue value = instance.state().latestValue(property.uri());
            boolean held = properties.stream()
                    .anyMatch(old ->
                            old.instance() == instance.number() && old.uri().equals(property.uri()));
            String text = value == null ? null : PropertyText.write(value);
            if (text != null
                    && !Snapshots.hasLineBreak(text)
                    && property.writable()
                    && property.type() != null
                    && (all || held)) {
                put(Snapshots.entryOf("", instance, property, text));
            }
        }
    }
}
