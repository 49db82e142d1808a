package dev.pedalhost.core.rack;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.Collection;
import java.util.List;

/** Keeps the configuration keys that hold for all instances of a plugin the same in all. Control thread. */
public final class GlobalKeys {
    private static final String PREFIX = "GLOBAL:";

    private GlobalKeys() {}

    /** Configures an instance, and with a global key its twins among the others too. */
    public static void configure(Instance instance, Collection<Instance> others, String key, String value) {
        assert ControlThread.isCurrent();
        instance.state().configure(key, value);
        if (key.startsWith(PREFIX)) {
            Events.asUnrequested(() -> HostException.tryEach(
                    twinsOf(instance, others), twin -> twin.state().configure(key, value)));
        }
    }

    /** Gives a new instance the global keys of its twins. */
    public static void inherit(Instance instance, Collection<Instance> others) {
        twinsOf(instance, others).stream()
                .limit(1)
                .forEach(twin -> twin.state().configuration().forEach((key, value) -> {
                    if (key.startsWith(PREFIX)) {
                        instance.state().configure(key, value);
                    }
                }));
    }

    private static List<Instance> twinsOf(Instance instance, Collection<Instance> others) {
        return others.stream()
                .filter(other -> other != instance
                        && !other.health().stopped()
                        && other.info().uri().equals(instance.info().uri()))
                .toList();
    }
}
