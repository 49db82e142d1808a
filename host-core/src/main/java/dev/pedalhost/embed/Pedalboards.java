package dev.pedalhost.embed;

import dev.pedalhost.core.board.Tolerance;
import java.nio.file.Path;
import java.util.List;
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
        requests.run(host -> host.boardStore().load(folder, Tolerance.STRICT));
    }

    /**
     * Builds a board unheard, so that {@link #load} is quick. Up to four wait at a time; a fifth takes the oldest one's
     * place.
     *
     * @param folder the board's folder
     */
    public void preload(Path folder) {
        requests.run(host -> host.boardStore().preload(folder, Tolerance.STRICT));
    }

    /**
     * Loads a board as {@link #load} does, but plays what can be played if plugins, controls or files are missing. Saving
     * it again keeps the rest. A board that was preloaded whole is used as it is.
     *
     * @param folder the board's folder
     * @return what is missing, as {@link #problems} lists it
     */
    public List<BoardProblem> loadPartial(Path folder) {
        requests.run(host -> host.boardStore().load(folder, Tolerance.PARTIAL));
        return problems();
    }

    /**
     * Lists what a saved board lacks, without starting its plugins.
     *
     * @param folder the board's folder
     * @return the problems, in the order of the board's lines
     */
    public List<BoardProblem> check(Path folder) {
        return requests.call(host ->
                host.boardStore().check(folder).stream().map(BoardProblem::new).toList());
    }

    /**
     * Lists what the playing board lacks.
     *
     * @return the problems, or none if it plays whole
     */
    public List<BoardProblem> problems() {
        return requests.call(host -> host.boards().unplayed().problems().stream()
                .map(BoardProblem::new)
                .toList());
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

    /**
     * Gives a saved board another folder, which the set list follows.
     *
     * @param folder the board's folder
     * @param newFolder one that does not exist yet; a plain name stays beside the old one
     */
    public void rename(Path folder, Path newFolder) {
        requests.run(host -> host.boardStore().rename(folder, newFolder));
    }

    /**
     * Deletes a saved board. Other files in its folder stay.
     *
     * @param folder the board's folder
     */
    public void remove(Path folder) {
        requests.run(host -> host.boardStore().remove(folder));
    }
}
