package dev.pedalhost.jack;

import com.sun.jna.Pointer;
import dev.pedalhost.kernel.KernelApi;
import org.jspecify.annotations.Nullable;

/** The kernel's functions for JACK. */
final class KernelJack {
    static {
        KernelApi.bind(KernelJack.class);
    }

    private KernelJack() {}

    static native void ph_jack_keep_quiet();

    static native boolean ph_jack_unregister(Pointer client, Pointer port);

    static native @Nullable Pointer ph_runner_new(
            Pointer kernel, Pointer client, @Nullable Pointer crew, boolean routesInside);

    static native void ph_runner_free(Pointer runner);

    static native void ph_runner_park(Pointer runner);

    static native void ph_runner_unpark(Pointer runner);

    static native void ph_runner_set_plan(Pointer runner, @Nullable Pointer plan);

    static native @Nullable Pointer ph_notices_new(Pointer kernel, Pointer client);

    static native @Nullable Pointer ph_master_new(Pointer client, long[] ports, int channels);

    static native void ph_master_order(Pointer master, int order);

    static native boolean ph_master_is_silent(Pointer master);

    static native @Nullable Pointer ph_hub_new(Pointer kernel, Pointer client, Pointer midiIn);

    static native void ph_session_listen(Pointer kernel, Pointer client);

    static native void ph_hub_free(Pointer hub);

    static native int ph_hub_offer_timebase(Pointer hub);

    static native void ph_hub_align(Pointer hub, int frameTime, float barBeat);

    static native long ph_hub_cycles(Pointer hub);

    static native void ph_hub_hear_clock(Pointer hub, boolean on);

    static native void ph_hub_send_clock(Pointer hub, boolean on);

    static native boolean ph_hub_send_midi(Pointer hub, byte[] bytes, int size);

    static native void ph_hub_set_midi_out(Pointer hub, @Nullable Pointer port);

    static native void ph_hub_set_midi_thru(Pointer hub, Pointer port);

    static native void ph_hub_set_tap(Pointer hub, int index, @Nullable Pointer port);

    static native void ph_hub_take_peaks(Pointer hub, float[] peaks);
}
