package dev.pedalhost.core.live;

import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.file.SetLists;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Controls;
import dev.pedalhost.core.rack.Rack;
import java.util.List;

/** The controls that belong to the whole rig and not to a board. They share the transport's instance number. Any thread. */
public final class Rig {
    public static final String VOLUME = ":volume";
    public static final String MUTE = ":mute";
    public static final String TUNER = ":tuner";
    public static final String TUNER_REFERENCE = ":tuner_reference";

    private static final PortInfo.Range OFF_OR_ON = new PortInfo.Range(0, 1, 0, true);

    private final BoardParts parts;
    private final Tuner tuner;
    private final List<Control> controls;

    /** Creates the controls, and adds them to the rack. */
    public Rig(Boards boards, SetLists setLists) {
        parts = boards.parts();
        tuner = new Tuner(parts.context(), parts.driver(), parts.connections());
        Events events = parts.context().events();
        Kernel kernel = parts.context().kernel();
        PortInfo volume = PortInfo.ofHost(VOLUME, "Volume", new PortInfo.Range(Controls.SILENT_DECIBELS, 12, 0, true));
        PortInfo reference = PortInfo.ofHost(
                TUNER_REFERENCE, "Reference pitch", new PortInfo.Range(400, 480, Tuner.USUAL_REFERENCE, true));
        controls = List.of(
                RigControl.inKernel(events, volume.in("dB"), kernel.rigControl(Kernel.RigSlot.VOLUME), value -> {}),
                RigControl.inKernel(
                        events,
                        PortInfo.ofHost(MUTE, "Mute", OFF_OR_ON, PortInfo.Hint.TOGGLED),
                        kernel.rigControl(Kernel.RigSlot.MUTE),
                        value -> {}),
                RigControl.inKernel(
                        events,
                        PortInfo.ofHost(TUNER, "Tuner", OFF_OR_ON, PortInfo.Hint.TOGGLED),
                        kernel.rigControl(Kernel.RigSlot.TUNER),
                        value -> tuner.setOn(value > 0.5f)),
                new RigControl(events, reference.in("Hz"), tuner::reference, tuner::setReference, null),
                RigControl.button(events, ":tap", "Tap tempo", parts.transport()::tap),
                RigControl.button(events, ":panic", "Panic", boards::panic),
                RigControl.button(events, ":next_board", "Next board", () -> setLists.step(1)),
                RigControl.button(events, ":previous_board", "Previous board", () -> setLists.step(-1)),
                RigControl.button(
                        events,
                        ":next_snapshot",
                        "Next snapshot",
                        () -> parts.snapshots().step(1)),
                RigControl.button(
                        events,
                        ":previous_snapshot",
                        "Previous snapshot",
                        () -> parts.snapshots().step(-1)));
        parts.rack().addHostControls(controls);
    }

    public List<Control> controls() {
        return controls;
    }

    public Tuner tuner() {
        return tuner;
    }

    /** Writes the commands for its values that differ from a fresh host's. The tuner is left out, since it would start the rig silent. */
    public void writeValues(BoardWriter out) {
        controls.stream()
                .filter(control -> control.get() != control.port().range().initial()
                        && !control.symbol().equals(TUNER))
                .forEach(control -> out.setControl(Rack.TRANSPORT, control.symbol(), control.get()));
        if (!tuner.input().equals(Tuner.USUAL_INPUT)) {
            out.setTunerInput(tuner.input());
        }
    }

    /** Writes the commands for its controls' MIDI mappings. */
    public void writeMappings(BoardWriter out) {
        out.mapMidi(parts.midi(), Control::belongsToRig);
        out.setMidiOptions(parts.midi(), Control::belongsToRig);
    }

    /** Takes over the values of the rig of a host that has lost its server. */
    public void inherit(Rig earlier) {
        tuner.restoreInput(earlier.tuner.input());
        for (int i = 0; i < controls.size(); i++) {
            if (controls.get(i).get() != earlier.controls.get(i).get()) {
                controls.get(i).setUnclamped(earlier.controls.get(i).get());
            }
        }
    }
}
