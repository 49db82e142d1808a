package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.PreparedBoard;
import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Tolerance;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The saved boards that are built ahead of time. Any thread but the control thread. */
final class Preloads {
    private static final int MAX_PRELOADED = 4;

    /**
     * A board that is preloaded or being preloaded. {@code stamp} tells whether its folder has changed since it was
     * read.
     */
    private record Preload(Object stamp, CompletableFuture<PreparedBoard> board) {}

    private final Boards boards;
    private final Function<BoardFolder, Board> reader;
    private final Map<Path, Preload> preloads = new LinkedHashMap<>();

    Preloads(Boards boards, Function<BoardFolder, Board> reader) {
        this.boards = boards;
        this.reader = reader;
    }

    /** Builds a board, unless it is preloaded and its folder is unchanged. The oldest gives way if there are too many. */
    void add(BoardFolder folder, Tolerance tolerance) {
        Preload fresh = new Preload(folder.stamp(), new CompletableFuture<>());
        List<Preload> displaced = new ArrayList<>();
        Preload present;
        synchronized (this) {
            present = preloads.get(folder.path());
            if (present == null || !present.stamp().equals(fresh.stamp())) {
                displaced.add(preloads.put(folder.path(), fresh));
                displaced.add(
                        preloads.size() > MAX_PRELOADED
                                ? preloads.remove(preloads.keySet().iterator().next())
                                : null);
                present = null;
            }
        }
        if (present != null) {
            if (!isUsable(present, folder, tolerance)) {
                synchronized (this) {
                    preloads.remove(folder.path(), present);
                }
                discard(present);
                add(folder, tolerance);
            }
            return;
        }
        try {
            fresh.board().complete(prepare(folder, tolerance));
        } catch (RuntimeException e) {
            synchronized (this) {
                preloads.remove(folder.path(), fresh);
            }
            fresh.board().completeExceptionally(e);
            throw e;
        } finally {
            displaced.forEach(this::discard);
        }
    }

    /** Frees the preloaded boards that are not among these. */
    void keepOnly(Set<Path> paths) {
        List<Preload> unwanted = new ArrayList<>();
        synchronized (this) {
            preloads.entrySet().removeIf(entry -> !paths.contains(entry.getKey()) && unwanted.add(entry.getValue()));
        }
        unwanted.forEach(this::discard);
    }

    /** Frees a folder's board, if it is preloaded. */
    void forget(BoardFolder folder) {
        discard(remove(folder));
    }

    /** Hands over a folder's preloaded board if that still serves, and otherwise builds it now. */
    PreparedBoard takeOrPrepare(BoardFolder folder, Tolerance tolerance) {
        Preload preload = remove(folder);
        if (preload != null && preload.stamp().equals(folder.stamp()) && isUsable(preload, folder, tolerance)) {
            return preload.board().join();
        }
        discard(preload);
        return prepare(folder, tolerance);
    }

    private synchronized @Nullable Preload remove(BoardFolder folder) {
        return preloads.remove(folder.path());
    }

    private PreparedBoard prepare(BoardFolder folder, Tolerance tolerance) {
        return boards.prepare(reader.apply(folder), folder.path().toString(), tolerance);
    }

    /**
     * Waits for a preloaded board, and returns whether it serves. One with problems serves only a partial load, and only
     * while nothing that it lacks has been installed or put back.
     */
    private boolean isUsable(Preload preload, BoardFolder folder, Tolerance tolerance) {
        List<Problem> problems;
        try {
            problems = boards.problemsOf(preload.board().join());
        } catch (CompletionException failed) {
            return false;
        }
        return problems.isEmpty()
                || (tolerance == Tolerance.PARTIAL
                        && subjectsOf(boards.check(reader.apply(folder))).containsAll(subjectsOf(problems)));
    }

    private static Set<String> subjectsOf(List<Problem> problems) {
        return problems.stream().map(Problem::subject).collect(Collectors.toSet());
    }

    /** Frees a preloaded board now, or as soon as it has been built. */
    @SuppressWarnings("FutureReturnValueIgnored") // a board that failed has nothing to free
    private void discard(@Nullable Preload preload) {
        if (preload != null) {
            preload.board().thenAccept(boards::discard);
        }
    }
}
