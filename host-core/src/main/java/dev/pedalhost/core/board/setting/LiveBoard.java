package dev.pedalhost.core.board.setting;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.transport.Transport;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;

/** Edits the board that plays. Any thread. */
public class LiveBoard implements BoardEditor {
    /** The number that stands for the whole board in {@link #remove}. */
    public static final int ALL_INSTANCES = -1;

    private final Boards boards;
    private final BoardParts parts;
    private final Rack rack;

    public LiveBoard(Boards boards) {
        this.boards = boards;
        parts = boards.parts();
        rack = parts.rack();
    }

    @Override
    public void add(String uri, int number, String displayName, boolean active) {
        rack.add(uri, number, displayName, active);
    }

    @Override
    public void activate(int number, boolean active) {
        rack.get(number).setActive(active);
    }

    @Override
    public void isolate(int number, boolean isolated) {
        rack.get(number).isolation().choose(isolated);
    }

    @Override
    public void remove(int number) {
        if (number == ALL_INSTANCES) {
            boards.clear();
        } else {
            rack.remove(number);
        }
    }

    @Override
    public void editInstance(int number, Consumer<Instance> edit) {
        edit.accept(rack.get(number));
    }

    @Override
    public void setControl(int number, String symbol, float value) {
        rack.control(number, symbol).set(value);
    }

    @Override
    public void setControls(int number, int reset, Map<String, Float> values) {
        rack.get(number).controls().flush(reset, values);
    }

    @Override
    public void together(Runnable edits) {
        rack.together(edits);
    }

    @Override
    public void configure(int number, String key, String value) {
        rack.configure(number, key, value);
    }

    @Override
    public String resolveFile(String name) {
        return name;
    }

    @Override
    public void loadState(Path folder) {
        parts.states().load(folder);
    }

    @Override
    public void connect(String first, String second) {
        parts.connections().connect(first, second);
    }

    @Override
    public ControlRef control(int number, String symbol) {
        Control control = rack.control(number, symbol);
        return (check, edit) -> {
            check.accept(control.port().unit());
            edit.accept(parts, control);
        };
    }

    @Override
    public void mapCv(int number, String symbol, String source, float min, float max, CvMappings.Polarity polarity) {
        parts.cv().map(rack.get(number), symbol, source, min, max, polarity);
    }

    @Override
    public void setTransport(Transport.State state) {
        parts.transport().set(state.rolling(), state.beatsPerBar(), state.beatsPerMinute());
    }

    @Override
    public void setTempo(float beatsPerMinute) {
        parts.transport().setTempo(beatsPerMinute);
    }

    @Override
    public void setBeatsPerBar(float beatsPerBar) {
        parts.transport().setBeatsPerBar(beatsPerBar);
    }

    @Override
    public void storeSnapshot(String name, int number, Map<String, Float> values) {
        parts.snapshots()
                .store(new Board.SnapshotEntry("", name, onBoard(number).number(), values));
    }

    @Override
    public void storeSnapshotProperty(String name, int number, String uri, String value) {
        Instance instance = onBoard(number);
        parts.snapshots()
                .store(Snapshots.entryOf(name, instance, instance.state().property(uri), value));
    }

    private Instance onBoard(int number) {
        Instance instance = rack.get(number);
        if (number >= Rack.FIRST_TOOL) {
            throw new HostException(Reason.INSTANCE_OUT_OF_RANGE, "tools are no part of a snapshot");
        }
        return instance;
    }

    @Override
    public void setSnapshotMidi(String name, MidiMessages messages) {
        parts.snapshots().setMidi(name, messages);
    }

    @Override
    public void markSnapshot(String name) {
        parts.snapshots().mark(name);
    }
}
