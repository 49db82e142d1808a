package dev.pedalhost.embed;

import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.board.file.SetList;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plays and edits a set list, which ties MIDI program changes to boards and snapshots and preloads the neighbours. Each edit is written to its file at once. Any thread. */
public final class SetListPlayer {
    private final Requests requests;

    /** One line of a set list. */
    public static final class Song {
        private final SetList.Entry entry;

        private Song(SetList.Entry entry) {
            this.entry = entry;
        }

        /**
         * Returns the program change that selects it.
         *
         * @return 128 times the bank plus the program change
         */
        public int program() {
            return entry.program();
        }

        /**
         * Returns its board.
         *
         * @return the board's folder
         */
        public Path board() {
            return entry.board();
        }

        /**
         * Returns its snapshot.
         *
         * @return the snapshot's name, or nothing for the board as it was saved
         */
        public Optional<String> snapshot() {
            return Optional.of(entry.snapshot()).filter(name -> !name.isEmpty());
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Song song && entry.equals(song.entry);
        }

        @Override
        public int hashCode() {
            return entry.hashCode();
        }
    }

    SetListPlayer(Requests requests) {
        this.requests = requests;
    }

    /**
     * Reads a set list, checks its boards, and follows it in the place of any earlier one. If the host has no pedals,
     * the first entry is played.
     *
     * @param file lines of the form {@code PROGRAM FOLDER [SNAPSHOT [MS]]}
     */
    public void open(Path file) {
        requests.run(host ->
                host.setLists().open(file.toAbsolutePath(), Tolerance.STRICT).begin(-1));
    }

    /**
     * Opens a set list as {@link #open} does, but does not fail for a wrong line or a board that lacks something. Each such
     * problem is a warning, and the rest is played.
     *
     * @param file the set list
     */
    public void openPartial(Path file) {
        requests.run(host ->
                host.setLists().open(file.toAbsolutePath(), Tolerance.PARTIAL).begin(-1));
    }

    /**
     * Lists the entries.
     *
     * @return the entries in order, or none if no list is open
     */
    public List<Song> songs() {
        return requests.call(host -> Stream.ofNullable(host.setLists().current())
                .flatMap(list -> list.entries().stream())
                .map(Song::new)
                .toList());
    }

    /**
     * Returns the entry that plays.
     *
     * @return the entry, or nothing if another board has been loaded since, or this one saved elsewhere
     */
    public Optional<Song> current() {
        return requests.call(host -> Stream.ofNullable(host.setLists().current())
                .flatMap(list -> list.entries().stream().filter(list::isCurrent))
                .map(Song::new)
                .findFirst());
    }

    /**
     * Plays an entry, as its program change would, and returns once it is heard.
     *
     * @param program the entry's {@link Song#program}
     */
    public void select(int program) {
        requests.run(host -> host.setLists().require().select(program));
    }

    /**
     * Creates an empty set list, and opens it.
     *
     * @param file one that does not exist yet
     */
    public void create(Path file) {
        requests.run(host -> host.setLists().create(file));
    }

    /**
     * Saves the set list to another file, which later edits go to.
     *
     * @param file one that is new or holds a set list
     */
    public void saveAs(Path file) {
        requests.run(host -> host.setLists().saveAs(file));
    }

    /** Stops following the set list. */
    public void close() {
        requests.run(host -> host.setLists().closeList());
    }

    /**
     * Adds an entry at the end, or replaces the one with this program.
     *
     * @param program 128 times the bank plus the program change
     * @param board a saved board's folder
     * @param snapshot the name of one of its snapshots, or empty for the board as it was saved
     * @param glide the time that the snapshot takes if its board plays already
     */
    public void set(int program, Path board, String snapshot, Duration glide) {
        requests.run(host -> host.setLists()
                .setEntry(program, board, Requests.text(snapshot, "the name"), Requests.millisOf(glide)));
    }

    /**
     * Removes an entry.
     *
     * @param program the entry's {@link Song#program}
     */
    public void remove(int program) {
        requests.run(host -> host.setLists().removeEntry(program));
    }

    /**
     * Moves an entry, which keeps its program.
     *
     * @param program the entry's {@link Song#program}
     * @param position counted from 0
     */
    public void move(int program, int position) {
        requests.run(host -> host.setLists().moveEntry(program, position));
    }

    /**
     * Sets the MIDI that {@code mod-host:midi_out} sends when an entry is selected.
     *
     * @param program the entry's {@link Song#program}
     * @param bytes whole messages in hexadecimal, such as {@code c0 05}, or empty for none
     */
    public void setMidi(int program, String bytes) {
        requests.run(host -> host.setLists().setMidi(program, new MidiMessages(bytes)));
    }

    /**
     * Sets the channel whose program changes count.
     *
     * @param channel 0 to 15, or -1 for all
     */
    public void setChannel(int channel) {
        requests.run(host -> host.setLists().setChannel(channel));
    }
}
