package dev.pedalhost.rack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.engine.Patchbay;
import dev.pedalhost.engine.Patchbay.Port;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.failure.Reason;
import dev.pedalhost.plugin.PortType;
import dev.pedalhost.threads.ControlThread;
import java.util.List;

/** Connects and disconnects ports, and says why not. Any thread. */
public final class Wiring {
    /** From an output to an input. */
    public record Connection(String source, String destination) {}

    private final ControlThread control;
    private final Patchbay patchbay;

    public Wiring(ControlThread control, Patchbay patchbay) {
        this.control = control;
        this.patchbay = patchbay;
    }

    public List<Port> ports() {
        return control.call(patchbay::ports);
    }

    public List<Connection> connections() {
        return control.call(() -> patchbay.ports().stream()
                .filter(port -> !port.input())
                .flatMap(port -> patchbay.peers(port.name()).stream().map(peer -> new Connection(port.name(), peer)))
                .toList());
    }

    /** In either order. */
    public void connect(String first, String second) {
        control.run(() -> {
            if (patchbay.connectQuickly(first, second)) {
                return;
            }
            Port a = require(first, true, Reason.CONNECT_FAILED);
            Port b = require(second, true, Reason.CONNECT_FAILED);
            if (a.input() == b.input()) {
                throw cannotConnect(first, second, "both are " + (a.input() ? "inputs" : "outputs"));
            }
            if ((a.type() == PortType.MIDI) != (b.type() == PortType.MIDI)) {
                throw cannotConnect(first, second, "only one of them is a MIDI port");
            }
            if (!patchbay.connect((a.input() ? b : a).name(), (a.input() ? a : b).name())) {
                throw cannotConnect(first, second, "one of them belongs to an inactive instance or client");
            }
        });
    }

    private static HostException cannotConnect(String first, String second, String cause) {
        return new HostException(Reason.CONNECT_FAILED, "cannot connect " + first + " and " + second + ": " + cause);
    }

    /** Connects {@code other} to all that {@code model} is connected to. As in mod-host, those may fail quietly. */
    public void connectMatching(String model, String other) {
        control.run(() -> {
            Port port = require(model, false, Reason.CONNECT_FAILED);
            Port target = patchbay.find(other, true);
            for (String peer : target == null ? List.<String>of() : patchbay.peers(port.name())) {
                String name = requireNonNull(target).name();
                patchbay.connect(port.input() ? peer : name, port.input() ? name : peer);
            }
        });
    }

    /** In either order. */
    public void disconnect(String first, String second) {
        control.run(() -> {
            Port a = require(first, false, Reason.DISCONNECT_FAILED);
            if (!cut(a, require(second, false, Reason.DISCONNECT_FAILED).name())) {
                throw new HostException(Reason.DISCONNECT_FAILED, first + " and " + second + " are not connected");
            }
        });
    }

    /** As {@link #disconnect}, but a port that is missing or has no connection at all is a failure to connect. */
    public void disconnectSafely(String first, String second) {
        control.run(() -> {
            for (String name : List.of(first, second)) {
                if (patchbay.peers(require(name, false, Reason.CONNECT_FAILED).name())
                        .isEmpty()) {
                    throw new HostException(Reason.CONNECT_FAILED, name + " has no connection");
                }
            }
            disconnect(first, second);
        });
    }

    public void disconnectAll(String name) {
        control.run(() -> {
            Port port = require(name, false, Reason.DISCONNECT_FAILED);
            patchbay.peers(port.name()).forEach(peer -> cut(port, peer));
        });
    }

    /** Cuts the audio that goes straight from the sound card's inputs to its outputs. */
    public void cutDirectPaths() {
        control.run(() -> {
            for (Port port : patchbay.ports()) {
                if (port.name().startsWith("system:capture_")) {
                    patchbay.peers(port.name()).stream()
                            .filter(peer -> peer.startsWith("system:playback_"))
                            .forEach(peer -> cut(port, peer));
                }
            }
        });
    }

    private boolean cut(Port port, String peer) {
        return port.input() ? patchbay.disconnect(peer, port.name()) : patchbay.disconnect(port.name(), peer);
    }

    /** Control thread. */
    public Port require(String name, boolean toUse, Reason otherwise) {
        Port port = patchbay.find(name, toUse);
        if (port == null) {
            throw new HostException(
                    otherwise,
                    "there is no port " + name,
                    name,
                    patchbay.ports().stream().map(Port::name).toList());
        }
        return port;
    }
}
