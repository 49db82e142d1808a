package dev.pedalhost.core.plugin.lv2;

import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.ATOM_BYTES;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.ATOM_SIZE;

import com.sun.jna.Pointer;
import dev.pedalhost.core.plugin.lv2.ui.UiMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The kernel's queues between a plugin and its window (window_queues.h). They are valid until the plugin is closed. */
record WindowQueues(Pointer queues) {
    // The byte offsets of WindowEvent in window_queues.h.
    private static final int EVENT_PORT = 0;
    private static final int EVENT_ATOM = 8;

    void setOpen(boolean open) {
        KernelLv2.ph_window_queues_set_open(queues, open);
    }

    /** Queues an atom for one of the plugin's ports. The atom is dropped if the queue is full. */
    void send(int port, byte[] atom) {
        byte[] event = new byte[EVENT_ATOM + atom.length];
        ByteBuffer.wrap(event)
                .order(ByteOrder.nativeOrder())
                .putInt(EVENT_PORT, port)
                .put(EVENT_ATOM, atom);
        KernelLv2.ph_window_queues_send(queues, event, event.length);
    }

    /** Returns whether the atom is as long as its header says, and is small enough for the port. */
    static boolean fits(byte[] atom, Description.EventPort port) {
        return atom.length >= ATOM_BYTES
                && atom.length <= Lv2Processor.capacityOf(port) / 2
                && Integer.toUnsignedLong(ByteBuffer.wrap(atom)
                                .order(ByteOrder.nativeOrder())
                                .getInt(ATOM_SIZE))
                        <= atom.length - ATOM_BYTES;
    }

    @Nullable
    UiMessage take() {
        Pointer event = KernelLv2.ph_window_queues_peek(queues);
        if (event == null) {
            return null;
        }
        byte[] atom = event.getByteArray(EVENT_ATOM, ATOM_BYTES + event.getInt(EVENT_ATOM + ATOM_SIZE));
        UiMessage message = new UiMessage(UiMessage.Kind.ATOM, event.getInt(EVENT_PORT), 0, atom);
        KernelLv2.ph_window_queues_release(queues);
        return message;
    }

    float takePeak(int stream) {
        return KernelLv2.ph_window_queues_take_peak(queues, stream);
    }
}
