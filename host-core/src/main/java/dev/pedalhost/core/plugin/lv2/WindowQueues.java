package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.plugin.lv2.ui.UiMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The kernel's queues between a plugin and its window (window_link.h). Valid while the plugin is. */
record WindowQueues(Pointer queues) {
    private static final int LETTER_HEADER = 8;
    private static final int ATOM_HEADER = 8;

    void setOpen(boolean open) {
        KernelLv2.ph_window_queues_set_open(queues, open);
    }

    /** An atom that finds no room is lost. */
    void send(int port, byte[] atom) {
        byte[] event = new byte[LETTER_HEADER + atom.length];
        ByteBuffer.wrap(event)
                .order(ByteOrder.nativeOrder())
                .putInt(port)
                .putInt(0)
                .put(atom);
        KernelLv2.ph_window_queues_send(queues, event, event.length);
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
        Pointer event = KernelLv2.ph_window_queues_peek(queues);
        if (event == null) {
            return null;
        }
        byte[] atom = event.getByteArray(LETTER_HEADER, ATOM_HEADER + event.getInt(LETTER_HEADER));
        UiMessage message = new UiMessage(UiMessage.Kind.ATOM, event.getInt(0), 0, atom);
        KernelLv2.ph_window_queues_release(queues);
        return message;
    }

    float takePeak(int stream) {
        return KernelLv2.ph_window_queues_take_peak(queues, stream);
    }
}
