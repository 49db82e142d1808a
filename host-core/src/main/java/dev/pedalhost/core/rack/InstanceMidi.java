package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import java.util.Arrays;

/** Handles the MIDI that reaches an instance other than through the user's connections. Any thread may use it. */
public final class InstanceMidi {
    private final Instance instance;
    private final Node node;
    private final PluginSupervisor supervisor;
    private final MidiDriver driver;

    InstanceMidi(Instance instance, Node node, PluginSupervisor supervisor, MidiDriver driver) {
        this.instance = instance;
        this.node = node;
        this.supervisor = supervisor;
        this.driver = driver;
    }

    /** Sends the plugin a channel message, as if it had come to its MIDI inputs. It passes the channel filter. */
    public void send(int status, int first, int second) {
        if (status < 0x80 || status >= 0xF0 || (first | second) < 0 || (first | second) > 0x7F) {
            throw HostException.refused("a status is from 128 to 239, and data from 0 to 127");
        }
        boolean takesMidi = node.info().takesMidi();
        if (!takesMidi || !instance.isActive()) {
            throw HostException.refused(
                    "instance " + instance.number() + (takesMidi ? " is not running" : " has no MIDI input"));
        }
        byte[] bytes = {(byte) status, (byte) first, (byte) second};
        byte[] message = (status & 0xE0) == 0xC0 ? Arrays.copyOf(bytes, 2) : bytes;
        supervisor.withPlugin(unused -> node.sendMidi(message));
    }

    /** Returns how many MIDI messages the plugin has been given, not counting clock. */
    public long eventCount() {
        return node.memory().midiEvents();
    }

    /** Starts or stops connecting all MIDI hardware to the input that asks for raw MIDI clock, if there is one. */
    void followHardware(boolean on) {
        for (PortInfo port : node.info().ports()) {
            if (port.is(PortInfo.Hint.RAW_MIDI_CLOCK) && port.input() && port.type() == PortType.MIDI) {
                driver.followHardware(Engine.portOf(instance.number(), port.symbol()), on);
                return;
            }
        }
    }

    /** Ends every note in the plugin and beyond its MIDI outputs. An instance that has just been removed needs nothing. */
    void panic() {
        try {
            supervisor.withPlugin(unused -> node.panic());
        } catch (HostException removed) {
            // Its notes were released with it.
        }
    }
}
