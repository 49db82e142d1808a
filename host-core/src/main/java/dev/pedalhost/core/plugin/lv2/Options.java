package dev.pedalhost.core.plugin.lv2;

import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.OPTION_BYTES;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.lv2.abi.Lv2Structs;
import java.util.List;

/** Builds the LV2 options that a plugin is given. */
final class Options {
    static final int SEQUENCE_BYTES = 32768;

    private static final String SAMPLE_RATE = Uris.EXT + "parameters#sampleRate";
    private static final String THREADS = "http://ardour.org/lv2/threads/#";
    private static final String JACK_CLIENT = "http://jackaudio.org/metadata/client";
    private static final int SCHED_OTHER = 0;
    private static final int SCHED_FIFO = 1;

    /** The URIs of the options, in the order of the values in {@link #build}. */
    static final List<String> KEYS = List.of(
            SAMPLE_RATE,
            Uris.BUF_SIZE + "minBlockLength",
            Uris.BUF_SIZE + "maxBlockLength",
            Uris.BUF_SIZE + "nominalBlockLength",
            Uris.BUF_SIZE + "sequenceSize",
            THREADS + "schedPolicy",
            THREADS + "schedPriority",
            JACK_CLIENT);

    private Options() {}

    /**
     * Returns an array of LV2_Options_Option that ends with an empty entry. The values follow it in the same memory.
     */
    static Memory build(InstantiationContext context, boolean fixedBlocks) {
        int period = context.period();
        int priority = threadPriority(context.priority());
        int[] values = {
            Float.floatToIntBits(context.sampleRate()),
            fixedBlocks ? period : 0,
            period,
            period,
            SEQUENCE_BYTES,
            priority > 0 ? SCHED_FIFO : SCHED_OTHER,
            priority
        };
        long valuesAt = (KEYS.size() + 1L) * OPTION_BYTES;
        Memory options = new Memory(valuesAt + (long) values.length * Integer.BYTES);
        options.clear();
        options.write(valuesAt, values, 0, values.length);
        for (int i = 0; i < values.length; i++) {
            Pointer value = options.share(valuesAt + (long) i * Integer.BYTES);
            write(options, i, Integer.BYTES, Uris.ATOM + (i == 0 ? "Float" : "Int"), value);
        }
        Handle client = context.jackClient();
        if (client != null) {
            write(options, values.length, Native.POINTER_SIZE, JACK_CLIENT, client.borrow());
        }
        return options;
    }

    /** Returns an array, laid out as in {@link #build}, that changes the usual length of a block. */
    static Memory nominalBlockLength(int frames) {
        long valueAt = 2L * OPTION_BYTES;
        Memory options = new Memory(valueAt + Integer.BYTES);
        options.clear();
        options.setInt(valueAt, frames);
        Lv2Structs.writeOption(
                options,
                0,
                Urids.of(Uris.BUF_SIZE + "nominalBlockLength"),
                Integer.BYTES,
                Urids.of(Uris.ATOM + "Int"),
                options.share(valueAt));
        return options;
    }

    private static void write(Memory options, int index, int size, String type, Pointer value) {
        Lv2Structs.writeOption(options, index, Urids.of(KEYS.get(index)), size, Urids.of(type), value);
    }

    /**
     * Returns the priority for threads that the plugin starts. It is just below the audio thread's, unless the
     * environment sets it.
     */
    private static int threadPriority(int audioPriority) {
        String wanted = System.getenv("MOD_PLUGIN_THREAD_PRIORITY");
        return wanted != null && wanted.matches("[1-9]\\d?")
                ? Integer.parseInt(wanted)
                : Math.max(0, audioPriority - 1);
    }
}
