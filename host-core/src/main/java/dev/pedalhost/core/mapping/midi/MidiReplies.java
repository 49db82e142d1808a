package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.MidiDriver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/**
 * Sends values back to MIDI controllers, and recognises the ones that are echoed to the host's input. It is
 * thread-safe.
 */
final class MidiReplies {
    private static final int MAX_REMEMBERED = 1024;

    private record Sent(MidiSource source, int value, long until) {}

    private final MidiDriver driver;
    private final DirectMappings direct;
    private final Deque<Sent> recent = new ArrayDeque<>();

    MidiReplies(MidiDriver driver, DirectMappings direct) {
        this.direct = direct;
        this.driver = driver;
    }

    synchronized void send(MidiSource source, int value) {
        long window = driver.echoNanos();
        if (window > 0) {
            recent.add(new Sent(source, value, System.nanoTime() + window));
            dropOld();
            direct.leaveToJava(source, window);
        }
        source.send(driver, value);
    }

    /**
     * Returns whether an incoming value is the echo of one sent recently. Each sent message matches one echo at most.
     */
    synchronized boolean isEcho(MidiSource source, int value) {
        dropOld();
        for (Iterator<Sent> each = recent.iterator(); each.hasNext(); ) {
            Sent sent = each.next();
            if (sent.value() == value && sent.source().equals(source)) {
                each.remove();
                return true;
            }
        }
        return false;
    }

    private void dropOld() {
        long now = System.nanoTime();
        while (!recent.isEmpty()
                && (recent.size() > MAX_REMEMBERED || now - recent.getFirst().until() > 0)) {
            recent.removeFirst();
        }
    }
}
