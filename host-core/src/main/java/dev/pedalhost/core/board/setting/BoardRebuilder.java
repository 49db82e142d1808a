package dev.pedalhost.core.board.setting;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.KeptLine;
import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.PluginState;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Rebuilds the board and the tools of a host that has lost its server in a fresh host. It writes no file. A plugin that
 * does not start gets a stand-in, and a line that fails is kept, so that the next save loses neither.
 */
public final class BoardRebuilder extends LiveBoard {
    private final Boards old;
    private final Boards fresh;
    private final Rack rack;
    /** Connections and CV mappings are only collected, because their ports may come back later. */
    private final List<Connection> connections = new ArrayList<>();

    private final List<Board.CvEntry> cv = new ArrayList<>();
    private final List<KeptLine> kept = new ArrayList<>();
    private final List<Problem> problems = new ArrayList<>();

    public BoardRebuilder(Boards old, Boards fresh) {
        super(fresh);
        this.old = old;
        this.fresh = fresh;
        rack = fresh.parts().rack();
    }

    public void rebuild() {
        kept.addAll(old.unplayed().lines());
        problems.addAll(old.unplayed().ofLoading());
        Set<String> unplayed = kept.stream().map(KeptLine::text).collect(Collectors.toSet());
        for (String line : old.read(true, board -> BoardWriter.linesOf(board, null))) {
            Call call = unplayed.contains(line) ? null : Script.parseLine(line);
            if (call != null) {
                run(call);
            }
        }
        rack.instances().forEach(instance -> instance.onControlThread(instance::watchMissingFiles));
        fresh.inherit(old, connections, cv);
        fresh.unplayed().replace(kept, problems);
        if (old.isUnsaved()) {
            fresh.revisions().noteEdit();
        }
    }

    private void run(Call call) {
        try {
            SavedSetting.run(call, this);
        } catch (HostException | Refusal e) {
            int number = call.getOr(Args.NEW_INSTANCE, call.getOr(Args.INSTANCE, Problem.NO_INSTANCE));
            if (call.has(Args.NEW_INSTANCE)) {
                note(new Problem(Problem.Kind.REBUILD, "", Problem.NO_INSTANCE, call.get(Args.PLUGIN), e));
            } else if (number < Rack.FIRST_TOOL && rack.find(number) != null) {
                kept.add(KeptLine.concerning(call.toString(), number));
                note(new Problem(Problem.Kind.LINE, "", number, call.toString(), e));
            }
        }
    }

    private void note(Problem problem) {
        problems.add(problem);
        fresh.parts().context().events().warn("while rebuilding the board: " + problem.message());
    }

    @Override
    public void add(String uri, int number, String displayName, boolean active) {
        Instance before = old.parts().rack().get(number);
        PluginState.Snapshot state = before.state().snapshot();
        boolean stoodIn = before.info().has(PluginInfo.Trait.MISSING);
        Instance after = null;
        try {
            // A plugin that did not start on the last server is tried again, since that may have been the rate's fault.
            if (!stoodIn
                    || before.info()
                            .equals(fresh.parts().catalogue().describe(uri).asMissing())) {
                after = rack.add(
                        uri, number, displayName, active, before.isolation().isChosen());
                after.state().adopt(state);
                problems.removeIf(problem -> stoodIn
                        && problem.instance() == number
                        && problem.subject().equals(uri));
            }
        } catch (HostException e) {
            rack.remove(number);
            after = null;
            if (!stoodIn && !e.reason().isJackFailure()) {
                note(new Problem(Problem.Kind.PLUGIN, "", number, uri, e));
            } else if (!stoodIn) {
                throw e;
            }
        }
        if (after == null) {
            after = rack.addStandIn(before.info(), number, displayName, active);
            after.state().adopt(state);
        }
        after.inheritIdentity(before.identity());
    }

    /** Copies the property as it is, because a stand-in could not tell its type. */
    @Override
    public void storeSnapshotProperty(String name, int number, String uri, String value) {
        old.parts().snapshots().properties().stream()
                .filter(each -> each.name().equals(name)
                        && each.instance() == number
                        && each.uri().equals(uri))
                .forEach(fresh.parts().snapshots()::store);
    }

    @Override
    public void connect(String source, String destination) {
        connections.add(new Connection(source, destination));
    }

    @Override
    public void mapCv(int number, String symbol, String source, float min, float max, CvMappings.Polarity polarity) {
        cv.add(new Board.CvEntry("", number, symbol, source, min, max, polarity));
    }
}
