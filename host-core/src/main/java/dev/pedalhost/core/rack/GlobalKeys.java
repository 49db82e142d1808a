package dev.pedalhost.core.rack;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.Collection;
import java.util.List;

/** Keeps the global configuration keys equal in all instances of a plugin. Control thread only. */
public final class GlobalKeys {
    private static final String PREFIX = "GLOBAL:";

    private GlobalKeys() {}

    /** Sets a key of an instance. A global key is also set in those of {@code others} that run the same plugin. */
    public static void configure(Instance instance, Collection<Instance> others, String key, String value) {
        assert ControlThread.isCurrent();
        instance.state().configure(key, value);
        if (key.startsWith(PREFIX)) {
            Events.asUnrequested(() -> HostException.tryEach(
                    instancesOfSamePlugin(instance, others),
                    other -> other.state().configure(key, value)));
        }
    }

    /** Copies the global keys to a new instance from another instance of the same plugin. */
    public static void inherit(Instance instance, Collection<Instance> others) {
        instancesOfSamePlugin(instance, others).stream()
                .limit(1)
                .forEach(other -> other.state().configuration().forEach((key, value) -> {
                    if (key.startsWith(PREFIX)) {
                        instance.state().configure(key, value);
                    }
                }));
    }

    private static List<Instance> instancesOfSamePlugin(Instance instance, Collection<Instance> others) {
        return others.stream()
                .filter(other -> other != instance
                        && !other.health().stopped()
                        && other.info().uri().equals(instance.info().uri()))
                .toList();
    }
}
