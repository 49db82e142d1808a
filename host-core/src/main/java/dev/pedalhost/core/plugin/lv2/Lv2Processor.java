package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kernel object that adapts one LV2 instance to its node. */
final class Lv2Processor extends Handle {
    // These bits mirror EventPortFlag in event_port.h.
    private static final int PORT_OLD_EVENTS = 1;
    private static final int PORT_TAKES_POSITION = 2;
    private static final int PORT_TAKES_PATCHES = 4;

    // The fields and the size of StreamSpec in lv2_processor.h, counted in ints.
    private static final int SPEC_PORT = 0;
    private static final int SPEC_FLAGS = 1;
    private static final int SPEC_CAPACITY = 2;
    private static final int SPEC_INTS = 3;

    /**
     * The smallest buffer of an event port. It holds the largest property message, or a full cycle of MIDI, whose
     * events take more room as atoms.
     */
    private static final int MIN_EVENT_BYTES = 2 * Options.SEQUENCE_BYTES;

    private static final int MAX_WINDOW_QUEUE_BYTES = 8 << 20;

    Lv2Processor(
            Node node,
            Description description,
            Pointer descriptor,
            Pointer plugin,
            @Nullable Worker worker,
            int period) {
        super(
                KernelLv2.ph_lv2_new(
                        node.borrow(),
                        descriptor,
                        plugin,
                        worker == null ? null : worker.borrow(),
                        streamSpecs(description),
                        period,
                        description.wantsFixedBlocks() ? 1 : 0),
                KernelLv2::ph_lv2_free);
    }

    private static int[] streamSpecs(Description description) {
        List<PortInfo> streams = description.info().streams();
        int[] specs = new int[SPEC_INTS * streams.size()];
        for (int i = 0; i < streams.size(); i++) {
            specs[SPEC_INTS * i + SPEC_PORT] = streams.get(i).index();
            Description.EventPort port =
                    description.eventPorts().get(streams.get(i).index());
            if (port != null) {
                specs[SPEC_INTS * i + SPEC_FLAGS] = (port.old() ? PORT_OLD_EVENTS : 0)
                        | (port.takesPosition() ? PORT_TAKES_POSITION : 0)
                        | (port.takesPatches() ? PORT_TAKES_PATCHES : 0);
                specs[SPEC_INTS * i + SPEC_CAPACITY] = capacityOf(port);
            }
        }
        return specs;
    }

    static int capacityOf(Description.EventPort port) {
        return Math.max(MIN_EVENT_BYTES, port.minimumBytes());
    }

    /**
     * Returns the queues for the plugin's window. Each is four times as large as the plugin's largest port, up to a
     * limit.
     */
    WindowQueues windowQueues(Description description) {
        int largest = description.eventPorts().values().stream()
                .mapToInt(Lv2Processor::capacityOf)
                .max()
                .orElse(0);
        int bytes = (int) Math.min(4L * largest, MAX_WINDOW_QUEUE_BYTES);
        return new WindowQueues(KernelApi.allocated(KernelLv2.ph_lv2_window_queues(borrow(), bytes)));
    }

    /** Queues a patch message for the plugin. Any thread may call it. */
    void send(byte[] atom) {

        if (!KernelLv2.ph_lv2_send(borrow(), atom, atom.length)) {
            throw new HostException(Reason.FULL, "the plugin has not taken in the earlier messages yet");
        }
    }

    boolean isSettled() {
        return KernelLv2.ph_lv2_is_settled(borrow());
    }
}
