package dev.pedalhost.core.audio.jack;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.rig.JackRig;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;

/** A JACK client that stands in for jackd's MIDI driver. Its ports are physical, numbered and aliased as that one's are. */
public final class StandInDevices implements AutoCloseable {
    private final JackClient client;
    private int lastNumber;

    /** Joins the rig's server. The first device gets the port number {@code firstNumber}. */
    public StandInDevices(int firstNumber) {
        lastNumber = firstNumber - 1;
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        client = JackClient.open("system_midi", true);
        // The process callback only returns 0. JACK would wait in vain for a client without one.
        Function callback = NativeLibrary.getProcess().getFunction("sched_yield");
        JackApi.LIBRARY.getFunction("jack_set_process_callback").invokeInt(new Object[] {client.borrow(), callback, null
        });
        client.setActive(true);
    }

    /** Plugs in a device that sends MIDI, or one that receives it. Closing the port pulls the device. */
    public JackPort plug(String device, boolean sends) {
        String name = (sends ? "capture_" : "playback_") + ++lastNumber;
        NativeLong flags =
                new NativeLong((sends ? JackApi.OUTPUT : JackApi.INPUT) | JackApi.PHYSICAL | JackApi.TERMINAL);
        JackLibrary._jack_port raw =
                JackApi.JACK.jack_port_register(client.raw(), name, JackApi.MIDI, flags, new NativeLong(0));
        JackPort port = new JackPort(client, raw);
        port.setAlias("alsa_pcm:" + device + (sends ? "/midi_playback_1" : "/midi_capture_1"));
        return port;
    }

    /** Holds a note on a device that sends. Nothing clears the port's buffer, so each cycle repeats the message. */
    public void hold(JackPort device, int note) {
        Pointer buffer = JackApi.LIBRARY
                .getFunction("jack_port_get_buffer")
                .invokePointer(new Object[] {device.borrow(), JackRig.PERIOD});
        byte[] noteOn = {(byte) 0x90, (byte) note, 100};
        JackApi.LIBRARY
                .getFunction("jack_midi_event_write")
                .invokeInt(new Object[] {buffer, 0, noteOn, new NativeLong(noteOn.length)});
    }

    @Override
    public void close() {
        client.close();
    }
}
