package dev.pedalhost.embed;

import java.nio.file.Path;
import java.util.Optional;

/** Saves and loads whole boards, in the folders that the program {@code pedalhost} uses too. Any thread. */
public final class Pedalboards {
    private final Requests requests;

    Pedalboards(Requests requests) {
        this.requests = requests;
    }

    /**
     * Saves the board atomically: plugins, values, state with its files, connections, mappings, tempo and snapshots.
     *
     * @param folder a board already, or empty, or not there yet; its parent must exist
     */
    public void save(Path folder) {
        requests.run(host -> host.boardStore().saveAs(folder));
    }

    /**
     * Puts a saved board in the place of the one that plays, whose pedals are removed. After a failure, whose message
     * names the file and line, the present board plays on.
     *
     * @param folder the board's folder
     */
    public void load(Path folder) {
        requests.run(host -> host.boardStore().load(folder));
    }

    /**
     * Builds a board unheard, so that {@link #load} is quick. Up to four wait at a time; a fifth takes the oldest one's
     * place.
     *
     * @param folder the board's folder
     */
    public void preload(Path folder) {
        requests.run(host -> host.boardStore().preload(folder));
    }

    /** Removes all pedals and snapshots. */
    public void clear() {
        requests.run(host -> host.boards().clear());
    }

    /**
     * Returns the folder that the playing board was last loaded from or saved to.
     *
     * @return the folder, or nothing for a new board
     */
    public Optional<Path> current() {
        return requests.call(host -> Optional.of(host.boards().name())
                .filter(name -> !name.isEmpty())
                .map(Path::of));
    }
}
