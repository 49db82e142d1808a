package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.MidiDriver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** Sends messages from the host's output, and recognises the ones that are echoed to its input. It is thread-safe. */
final class MidiReplies {
    private static final int MAX_REMEMBERED = 1024;

    private record Sent(int key, long until) {}

    private final MidiDriver driver;
    private final DirectMappings direct;
    private final Deque<Sent> recent = new ArrayDeque<>();

    MidiReplies(MidiDriver driver, DirectMappings direct) {
        this.direct = direct;
        this.driver = driver;
    }

    synchronized void send(List<byte[]> messages) {
        long window = driver.echoNanos();
        for (byte[] message : messages) {
            if (window > 0 && message.length <= 3) {
                int key = keyOf(
                        message[0] & 0xFF, message.length > 1 ? message[1] : 0, message.length > 2 ? message[2] : 0);
                recent.add(new Sent(key, System.nanoTime() + window));
                dropOld();
                direct.leaveToJava(key >> 16, key >> 8 & 0x7F, window);
            }
            driver.send(message);
        }
    }

    /** Packs a message into a number. A Note Off equals a Note On without velocity, since devices turn one into the other. */
    private static int keyOf(int status, int first, int second) {
        return (status & 0xF0) == 0x80 ? (status + 0x10) << 16 | first << 8 : status << 16 | first << 8 | second;
    }

    /** Returns whether a message is the echo of one sent recently. Each sent message matches one echo at most. */
    synchronized boolean isEcho(int status, int first, int second) {
        dropOld();
        for (Iterator<Sent> each = recent.iterator(); each.hasNext(); ) {
            if (each.next().key() == keyOf(status, first, second)) {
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
