package dev.pedalhost.app.sweep;

import dev.pedalhost.app.cli.Launched;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import dev.pedalhost.rig.TestPlugins;
import java.util.ArrayList;
import java.util.List;

/** Holds a note and the pedal on one synth, ends their path in each possible way, and listens for the note's end. */
final class SynthChecks {
    private static final int STRETCH = JackRig.RATE / 10;

    /** A note must have died away after this many stretches, which is 10 seconds. */
    private static final int MAX_RELEASE_STRETCHES = 100;

    /** This level is -66 dB. */
    private static final double SILENT = 5e-4;

    private final Launched host;
    private final Probe probe;
    private final Subject synth;
    private final String input;
    private final List<Finding> findings = new ArrayList<>();

    SynthChecks(Launched host, Probe probe, Subject synth) {
        this.host = host;
        this.probe = probe;
        this.synth = synth;
        input = "effect_0:" + synth.midiInputs().get(0);
    }

    /** Runs the checks on the board {@code subject}. */
    List<Finding> run() {
        Runnable direct = () -> host.obey("connect gen:midi " + input);
        if (!check("note-off", direct, this::release)) {
            return findings;
        }
        check("disconnect", direct, () -> host.obey("disconnect gen:midi " + input));
        check(
                "unplug",
                direct,
                () -> probe.setConnected("gen:midi", probe.hasPort(input) ? input : "pedalhost:" + input, false));
        check("remove", this::connectThroughFilter, () -> host.obey("remove 1"));
        check("fault", this::connectThroughFilter, () -> host.obey("param_set 1 crash 1"));
        check("board", direct, () -> host.obey("board_load subject"));
        check("panic", direct, () -> host.obey("panic"));
        check("pedal-in-bypass", direct, () -> releaseWhile("bypass 0 1", "bypass 0 0"));
        check("pedal-on-channel", direct, () -> releaseWhile("param_set 0 :channel 1", "param_set 0 :channel 0"));
        return findings;
    }

    private void connectThroughFilter() {
        host.obey(
                "add " + TestPlugins.uri("octave") + " 1",
                "connect gen:midi effect_1:in",
                "connect effect_1:out " + input);
    }

    private void release() {
        probe.send("80 3c 00");
        probe.send("b0 40 00");
    }

    /** Lets the key and the pedal come up while the synth does not listen, and then plays another note. */
    private void releaseWhile(String away, String back) {
        host.obey(away);
        release();
        host.obey(back);
        probe.send("90 3e 64");
        probe.send("80 3e 00");
    }

    private boolean check(String name, Runnable connect, Runnable end) {
        host.obey("remove -1", "board_load subject");
        connect.run();
        probe.send("b0 40 7f");
        Sound note = new Sound(
                probe.recordAround(2 * STRETCH, () -> probe.send("90 3c 64")).first());
        if (note.highestLevel() < 2 * SILENT) {
            findings.add(new Finding(synth.uri(), name, "plays no note"));
            return false;
        }
        end.run();
        for (int i = 0; i < MAX_RELEASE_STRETCHES; i++) {
            if (new Sound(probe.record(STRETCH).first()).highestLevel() < SILENT) {
                return true;
            }
        }
        findings.add(new Finding(synth.uri(), name, "still sounds"));
        return false;
    }
}
