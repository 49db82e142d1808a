package dev.pedalhost.app.cli;

import dev.pedalhost.core.board.importer.GhostessBoard;
import dev.pedalhost.core.board.importer.GhostessLine;
import dev.pedalhost.core.model.failure.HostException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

/** Implements {@code pedalhost ghostess}, which runs the host with a board built from ghostess's arguments. */
final class GhostessCommand {
    static final String USAGE = """
            Usage: pedalhost ghostess [-debug LEVEL] [-hostname NAME] [-projdir FOLDER] [-uuid UUID] [-noauto] [-f FILE]
                       [[-COUNT] [-chan CHANNEL] [-conf KEY VALUE] [-prog BANK PROGRAM] [-port NUMBER VALUE]
                        [-comment TEXT] LIBRARY[:LABEL]]...
            Plays DSSI and LADSPA plugins as ghostess does. The host's own flags go first, in their long forms.""";

    private GhostessCommand() {}

    static int run(List<String> words, Shutdown shutdown) {
        if (words.isEmpty() || List.of("-h", "-help", "--help").contains(words.get(0))) {
            System.out.println(USAGE);
            return words.isEmpty() ? Main.MISUSED : 0;
        }
        int own = countOfOwnFlags(words);
        GhostessLine line = GhostessLine.of(words.subList(own, words.size()));
        List<String> flagWords = new ArrayList<>(line.hostFlags());
        flagWords.addAll(words.subList(0, own));
        HostFlags flags = Main.hostFlags(flagWords);
        if (flags.board != null || (flags.supervise && !Background.isSupervised())) {
            throw HostException.refused(
                    flags.board != null ? "give plugins or --board, not both" : "--supervise needs --nofork here");
        }
        flags.ghostess = new GhostessBoard(line);
        return new HostProcess(flags, flagWords, shutdown).run();
    }

    private static int countOfOwnFlags(List<String> words) {
        CommandLine.Model.CommandSpec known = new CommandLine(new HostFlags()).getCommandSpec();
        int count = 0;
        while (count < words.size() && words.get(count).startsWith("--")) {
            CommandLine.Model.OptionSpec flag = known.findOption(words.get(count));
            count += 1 + (flag == null ? 0 : flag.arity().min());
        }
        return Math.min(count, words.size());
    }
}
