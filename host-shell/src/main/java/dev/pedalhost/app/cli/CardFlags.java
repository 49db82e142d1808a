package dev.pedalhost.app.cli;

import dev.pedalhost.core.card.CardChoice;
import dev.pedalhost.core.card.CardSetup;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set up the private JACK server. */
final class CardFlags {
    @Option(
            names = "--card",
            paramLabel = "NAME",
            description =
                    "The sound card's ALSA name, as aplay -l shows it (one that records and plays, USB first). This and the next three imply --jack auto.")
    @Nullable
    String card;

    @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate (48000).")
    int rate;

    @Option(
            names = "--period",
            paramLabel = "FRAMES",
            description = "Frames per cycle (128, or the least above that the card takes).")
    int period;

    @Option(names = "--periods", paramLabel = "N", description = "Periods in the card's buffer (2, and 3 for USB).")
    int periods;

    boolean areGiven() {
        return card != null || rate != 0 || period != 0 || periods != 0;
    }

    /** Returns the set-up, and where a command's choice of another is kept. */
    CardChoice choice(@Nullable Path stateDirectory) {
        return new CardChoice(
                new CardSetup(card == null ? CardSetup.AUTO : card, rate, period, periods),
                stateDirectory == null ? null : stateDirectory.resolve("card.txt"));
    }
}
