package dev.pedalhost.core.rack;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PropertyStatus;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.plugin.Plugin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what one instance's plugin has said about its properties. A property is set without waiting for the plugin, so
 * this is the only place that tells whether it took the value. It is thread-safe.
 */
final class PropertyReports {
    /** How long a plugin's log may lag behind its work, and still be taken as its answer. */
    private static final long LOG_LAG_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final PluginInfo info;
    private final Map<String, PropertyValue> requested = new HashMap<>();
    private final Map<String, PropertyValue> confirmed = new HashMap<>();
    private final Map<String, String> complaints = new HashMap<>();

    /** The value of each property that was requested or confirmed last. */
    private final Map<String, PropertyValue> latest = new HashMap<>();

    /** The properties that the last capture of the state had. */
    private Set<String> stored = Set.of();

    /** The properties that have been set and that the plugin may still complain of, the latest last. */
    private final List<String> awaited = new ArrayList<>();

    private boolean working;
    private long idleSince;

    PropertyReports(PluginInfo info) {
        this.info = info;
    }

    synchronized PropertyStatus statusOf(String uri) {
        return new PropertyStatus(requested.get(uri), confirmed.get(uri), complaints.getOrDefault(uri, ""));
    }

    synchronized @Nullable PropertyValue latestOf(String uri) {
        return latest.get(uri);
    }

    /**
     * Sends the plugin a value, and records that unless {@code send} throws. The plugin's answer cannot overtake the
     * record.
     */
    synchronized void request(String uri, PropertyValue value, Runnable send) {
        send.run();
        expireAwaited();
        requested.put(uri, value);
        latest.put(uri, value);
        complaints.remove(uri);
        awaited.remove(uri);
        awaited.add(uri);
        working = true;
    }

    /** Notes that the plugin has handled all that it was sent. */
    synchronized void noteIdle() {
        if (working) {
            working = false;
            idleSince = System.nanoTime();
        }
    }

    private void expireAwaited() {
        if (!working && System.nanoTime() - idleSince > LOG_LAG_NANOS) {
            awaited.clear();
        }
    }

    synchronized void noteReported(String uri, PropertyValue value) {
        if (info.property(uri) != null) {
            confirmed.put(uri, value);
            latest.put(uri, value);
        }
    }

    /** Notes the properties in a state that has just been captured. Many plugins report a value in no other way. */
    synchronized void noteStored(Plugin.State state) {
        confirmed.keySet().removeAll(stored);
        Map<String, PropertyValue> values = state.properties(info.properties());
        confirmed.putAll(values);
        latest.putAll(values);
        stored = values.keySet();
    }

    /** Takes a warning or error as a complaint of the property whose value it quotes, or else of the one set last. */
    synchronized void noteComplaint(String text) {
        expireAwaited();
        if (!awaited.isEmpty()) {
            String uri = awaited.stream()
                    .filter(each -> requested.get(each) instanceof PropertyValue.Text value
                            && !value.text().isEmpty()
                            && text.contains(value.text()))
                    .findFirst()
                    .orElse(awaited.get(awaited.size() - 1));
            complaints.putIfAbsent(uri, text.strip()); // The first message names the cause, and later ones its effects.
        }
    }

    /** Forgets everything, because a restored state replaces the values. */
    synchronized void clear() {
        requested.clear();
        confirmed.clear();
        latest.clear();
        complaints.clear();
        awaited.clear();
    }
}
