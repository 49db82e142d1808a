package dev.pedalhost.embed;

import dev.pedalhost.core.mapping.midi.MidiMessages;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The playing board's snapshots, which are named sets of control values and bypasses. They are saved with it. Any thread. */
public final class SnapshotBank {
    private final Requests requests;

    SnapshotBank(Requests requests) {
        this.requests = requests;
    }

    /**
     * Lists the snapshots.
     *
     * @return their names, in their order
     */
    public List<String> names() {
        return requests.call(host -> host.snapshots().names());
    }

    /**
     * Returns the snapshot that was saved or loaded last.
     *
     * @return its name, or nothing if none was
     */
    public Optional<String> current() {
        return requests.call(host -> Optional.of(host.snapshots().current()).filter(name -> !name.isEmpty()));
    }

    /**
     * Keeps the present values, in the place of any snapshot with that name.
     *
     * @param name one line of 1 to 200 characters
     */
    public void save(String name) {
        requests.run(host -> host.snapshots().save(Requests.text(name, "the name")));
    }

    /**
     * Sets a snapshot's values, all in the same cycle.
     *
     * @param name the snapshot's name
     */
    public void load(String name) {
        load(name, Duration.ZERO);
    }

    /**
     * Starts a glide to a snapshot's values, and returns at once. Switches and lists step halfway.
     *
     * @param name the snapshot's name
     * @param glide up to ten minutes
     */
    public void load(String name, Duration glide) {
        int millis = Requests.millisOf(glide);
        requests.run(host -> host.snapshots().load(name, millis));
    }

    /**
     * Removes a snapshot.
     *
     * @param name the snapshot's name
     */
    public void remove(String name) {
        requests.run(host -> host.snapshots().remove(name));
    }

    /**
     * Keeps the present values as {@link #save} does, and also the pedals' properties, such as their files.
     *
     * @param name one line of 1 to 200 characters
     */
    public void saveWithProperties(String name) {
        requests.run(host -> host.snapshots().saveWithProperties(Requests.text(name, "the name")));
    }

    /**
     * Gives a snapshot another name. The set list follows, and its file does when the board is saved.
     *
     * @param name the snapshot's name
     * @param newName a name that no other snapshot has
     */
    public void rename(String name, String newName) {
        requests.run(host -> host.snapshots().rename(name, Requests.text(newName, "the name")));
    }

    /**
     * Moves a snapshot within their order.
     *
     * @param name the snapshot's name
     * @param position counted from 0
     */
    public void move(String name, int position) {
        requests.run(host -> host.snapshots().move(name, position));
    }

    /**
     * Sets the MIDI that {@code mod-host:midi_out} sends when a snapshot is loaded.
     *
     * @param name the snapshot's name
     * @param bytes whole messages in hexadecimal, such as {@code c0 05}, or empty for none
     */
    public void setMidi(String name, String bytes) {
        requests.run(host -> host.snapshots().setMidi(name, new MidiMessages(bytes)));
    }
}
