package dev.pedalhost.core.board;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the playing board holds but cannot play: the lines that saves keep, and the reasons. It is thread-safe. */
public final class Unplayed {
    private final Rack rack;
    private final List<KeptLine> lines = new ArrayList<>();
    private final List<Problem> problems = new ArrayList<>();
    /** The plugins whose state the last save could not get. */
    private List<Problem> unsaved = List.of();

    private @Nullable HostException storeFailure;

    Unplayed(Rack rack, Events events) {
        this.rack = rack;
        events.listen((event, requester) -> {
            // A number that comes or goes is another plugin's from now on.
            if (event instanceof HostEvent.InstanceRemoved removed) {
                forget(removed.instance());
            } else if (event instanceof HostEvent.InstanceAdded added) {
                forget(added.instance());
            }
        });
    }

    private synchronized void forget(int instance) {
        lines.removeIf(line -> line.instances().contains(instance));
        problems.removeIf(problem -> problem.instance() == instance);
        unsaved = unsaved.stream()
                .filter(problem -> problem.instance() != instance)
                .toList();
    }

    public synchronized void replace(List<KeptLine> keptLines, List<Problem> found) {
        lines.clear();
        lines.addAll(keptLines);
        problems.clear();
        problems.addAll(found);
        unsaved = List.of();
    }

    public synchronized List<KeptLine> lines() {
        return List.copyOf(lines);
    }

    /** Returns the problems that were found when the board was loaded, as far as they still hold. */
    public synchronized List<Problem> ofLoading() {
        return List.copyOf(problems);
    }

    /** Returns all problems of the playing board. Missing files are asked of the instances, which may have others by now. */
    public synchronized List<Problem> problems() {
        List<Problem> all = new ArrayList<>(problems);
        for (Instance instance : rack.board()) {
            List<Path> files = instance.state().missingFiles();
            files.forEach(file -> all.add(Problem.ofMissingFile("", instance.number(), file)));
            if (files.isEmpty() && instance.controls().isHeldBypassed()) {
                all.add(new Problem(
                        Problem.Kind.FILE,
                        "",
                        instance.number(),
                        "",
                        HostException.refused("instance " + instance.number()
                                + " puts nothing out with its present file, and stays bypassed")));
            }
        }
        all.addAll(unsaved);
        if (storeFailure != null) {
            all.add(new Problem(Problem.Kind.STORE, "", Problem.NO_INSTANCE, "", storeFailure));
        }
        return all;
    }

    public synchronized boolean has(Problem.Kind kind) {
        return problems.stream().anyMatch(problem -> problem.kind() == kind);
    }

    /** Notes the plugins that a save has failed for, and returns those of them that the save before did not. */
    public synchronized List<Problem> noteUnsaved(List<Problem> failures) {
        Set<Integer> known = unsaved.stream().map(Problem::instance).collect(Collectors.toSet());
        unsaved = List.copyOf(failures);
        return failures.stream()
                .filter(failure -> !known.contains(failure.instance()))
                .toList();
    }

    /** Notes why the playing board could not be saved automatically, or with null that it has been. */
    public synchronized void noteStoreFailure(@Nullable HostException failure) {
        storeFailure = failure;
    }

    /** Drops the lines and their problems, but not those of a missing plugin, which go when its stand-in is removed. */
    public synchronized void prune() {
        lines.removeIf(line -> line.instances().stream().noneMatch(this::isStandIn));
        problems.removeIf(problem -> !isStandIn(problem.instance()));
    }

    private boolean isStandIn(int number) {
        Instance instance = rack.find(number);
        return instance != null && instance.info().has(PluginInfo.Trait.MISSING);
    }
}
