package dev.pedalhost.embed;

import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.board.file.SetList;
import dev.pedalhost.core.model.failure.HostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plays a set list, which ties MIDI program changes to boards and snapshots and preloads the neighbours. Any thread. */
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
         * @return 0 to 127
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
        requests.run(
                host -> host.useSetList(file.toAbsolutePath(), Tolerance.STRICT).begin(-1));
    }

    /**
     * Opens a set list as {@link #open} does, but does not fail for a wrong line or a board that lacks something. Each such
     * problem is a warning, and the rest is played.
     *
     * @param file the set list
     */
    public void openPartial(Path file) {
        requests.run(host ->
                host.useSetList(file.toAbsolutePath(), Tolerance.PARTIAL).begin(-1));
    }

    /**
     * Lists the entries.
     *
     * @return the entries in order, or none if no list is open
     */
    public List<Song> songs() {
        return requests.call(host -> Stream.ofNullable(host.setList())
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
        return requests.call(host -> Stream.ofNullable(host.setList())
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
        requests.run(host -> {
            SetList list = host.setList();
            if (list == null) {
                throw HostException.refused("no set list is open");
            }
            list.select(program);
        });
    }
}
