package dev.pedalhost.core.audio.jack;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.KernelApi;
import org.jspecify.annotations.Nullable;

/** Binds the kernel's functions for JACK. */
final class KernelJack {
    static {
        KernelApi.bind(KernelJack.class);
    }

    private KernelJack() {}

    static native void ph_jack_keep_quiet();

    static native boolean ph_jack_unregister(Pointer client, Pointer port);

    static native @Nullable Pointer ph_runner_new(
            Pointer kernel, Pointer client, @Nullable Pointer threadPool, boolean routesInside);

    static native void ph_runner_free(Pointer runner);

    static native void ph_runner_park(Pointer runner);

    static native void ph_runner_unpark(Pointer runner);

    static native void ph_runner_set_plan(Pointer runner, @Nullable Pointer plan);

    static native @Nullable Pointer ph_notifications_new(Pointer kernel, Pointer client);

    static native @Nullable Pointer ph_master_new(Pointer kernel, Pointer client, long[] ports, int channels);

    static native void ph_master_set_mode(Pointer master, int mode);

    static native boolean ph_master_is_silent(Pointer master);

    static native @Nullable Pointer ph_control_client_new(
            Pointer kernel, Pointer client, Pointer midiIn, Pointer input);

    static native void ph_session_listen(Pointer kernel, Pointer client);

    static native void ph_control_client_free(Pointer controlClient);

    static native int ph_control_client_offer_timebase(Pointer controlClient);

    static native void ph_control_client_align(Pointer controlClient, int frameTime, float barBeat);

    static native long ph_control_client_cycles(Pointer controlClient);

    static native void ph_control_client_receive_clock(Pointer controlClient, boolean on);

    static native void ph_control_client_send_clock(Pointer controlClient, boolean on);

    static native boolean ph_control_client_send_midi(Pointer controlClient, byte[] bytes, int size);

    static native void ph_control_client_set_mappings(Pointer controlClient, Pointer table);

    static native void ph_control_client_set_midi_out(Pointer controlClient, @Nullable Pointer port);

    static native void ph_control_client_set_midi_thru(Pointer controlClient, Pointer port, Pointer held);

    static native void ph_control_client_release_thru(Pointer controlClient, boolean panic);

    static native void ph_control_client_set_release(
            Pointer controlClient, @Nullable Pointer port, @Nullable Pointer held);

    static native @Nullable Pointer ph_midi_input_new();

    static native void ph_midi_input_set_source(Pointer input, int index, @Nullable Pointer source);

    static native void ph_midi_input_release_lost(Pointer input);

    static native void ph_control_client_set_meter(Pointer controlClient, int index, @Nullable Pointer port);

    static native @Nullable Pointer ph_capture_new(int frames);

    static native void ph_capture_read(Pointer capture, float[] into, int frames);

    static native void ph_control_client_set_capture(
            Pointer controlClient, @Nullable Pointer port, @Nullable Pointer capture);

    static native void ph_control_client_take_peaks(Pointer controlClient, float[] peaks);
}
