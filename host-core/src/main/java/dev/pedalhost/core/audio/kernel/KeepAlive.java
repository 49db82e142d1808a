package dev.pedalhost.core.audio.kernel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Keeps objects from being garbage collected, because a faulted plugin's own threads may still point into them. Any
 * thread may use it.
 */
public final class KeepAlive {
    private static final List<Object> KEPT = Collections.synchronizedList(new ArrayList<>());

    private KeepAlive() {}

    public static void keep(Object object) {
        KEPT.add(object);
    }
}
