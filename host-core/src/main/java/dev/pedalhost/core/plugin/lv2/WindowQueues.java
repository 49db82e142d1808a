package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.plugin.lv2.ui.UiMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The kernel's queues between a plugin and its window (window_link.h). Valid while the plugin is. */
record WindowQueues(Pointer link) {
    private static final int LETTER_HEADER = 8;
    private static final int ATOM_HEADER = 8;

    void setOpen(boolean open) {
        KernelLv2.ph_window_queues_set_open(link, open);
    }

    /** An atom that finds no room is lost. */
    void send(int port, byte[] atom) {
        byte[] letter = new byte[LETTER_HEADER + atom.length];
        ByteBuffer.wrap(letter)
                .order(ByteOrder.nativeOrder())
                .putInt(port)
                .putInt(0)
                .put(atom);
        KernelLv2.ph_window_queues_send(link, letter, letter.length);
    }

    /** Whether an atom holds as much as it says, and would fit into that port. */
    static boolean fits(byte[] atom, Description.EventPort port) {
        return atom.length >= ATOM_HEADER
                && atom.length <= Lv2Processor.capacityOf(port) / 2
                && Integer.toUnsignedLong(ByteBuffer.wrap(atom)
                                .order(ByteOrder.nativeOrder())
                                .getInt())
                        <= atom.length - ATOM_HEADER;
    }

    @Nullable
    UiMessage take() {
        Pointer letter = KernelLv2.ph_window_queues_peek(link);
        if (letter == null) {
            return null;
        }
        byte[] atom = letter.getByteArray(LETTER_HEADER, ATOM_HEADER + letter.getInt(LETTER_HEADER));
        UiMessage frame = new UiMessage(UiMessage.Kind.ATOM, letter.getInt(0), 0, atom);
        KernelLv2.ph_window_queues_release(link);
        return frame;
    }

    float takePeak(int stream) {
        return KernelLv2.ph_window_queues_take_peak(link, stream);
    }
}
