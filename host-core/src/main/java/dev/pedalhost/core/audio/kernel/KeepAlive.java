package dev.pedalhost.core.audio.kernel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Keeps reachable what a faulted plugin's own threads may still point to. Any thread. */
public final class KeepAlive {
    private static final List<Object> KEPT = Collections.synchronizedList(new ArrayList<>());

    private KeepAlive() {}

    public static void keep(Object object) {
        KEPT.add(object);
    }
}
