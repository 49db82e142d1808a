package dev.pedalhost.core.board.setting;

import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.transport.Transport;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A board that commands edit. {@link LiveBoard} is the one that plays, where each edit is heard at once.
 * {@link BoardReader} collects the edits, for a board that is built unheard.
 */
public interface BoardEditor {
    /** A control, whose instance may not be running yet. */
    @FunctionalInterface
    interface ControlRef {
        /** Runs an edit, such as a mapping, once the control's board plays. */
        default void whenPlaying(BiConsumer<BoardParts, Control> edit) {
            whenPlaying(unit -> {}, edit);
        }

        /** Does the same, unless {@code check} throws. That is given the control's unit, before any plugin is started. */
        void whenPlaying(Consumer<String> check, BiConsumer<BoardParts, Control> edit);
    }

    void add(String uri, int number, String displayName, boolean active);

    void activate(int number, boolean active);

    /** Sets whether an instance's plugin runs in a process of its own. */
    void isolate(int number, boolean isolated);

    /** Removes an instance, or with -1 the whole board. */
    void remove(int number);

    /** Runs an edit of an instance, once its plugin is running. Most settings need no more than this. */
    void editInstance(int number, Consumer<Instance> edit);

    /** Sets a control of an instance or of the transport. */
    void setControl(int number, String symbol, float value);

    /** Sets several controls for the same cycle, and skips unknown symbols. */
    void setControls(int number, int reset, Map<String, Float> values);

    /** Runs edits whose values must reach their plugins in the same cycle. */
    void together(Runnable edits);

    void configure(int number, String key, String value);

    /** Returns the path that a file's name in a command stands for. */
    String resolveFile(String name);

    /** Restores each instance that has state in the folder. */
    void loadState(Path folder);

    void connect(String first, String second);

    /** Refers to a control of an instance or of the transport. */
    ControlRef control(int number, String symbol);

    void mapCv(int number, String symbol, String source, float min, float max, CvMappings.Polarity polarity);

    void setTransport(Transport.State state);

    void setTempo(float beatsPerMinute);

    void setBeatsPerBar(float beatsPerBar);

    void storeSnapshot(String name, int number, Map<String, Float> values);

    void storeSnapshotProperty(String name, int number, String uri, String value);

    void setSnapshotMidi(String name, MidiMessages messages);

    /** Makes a snapshot count as the one that was loaded last, without setting its values. */
    void markSnapshot(String name);
}
