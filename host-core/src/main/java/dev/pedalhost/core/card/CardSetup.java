package dev.pedalhost.core.card;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the private JACK server is to run. A number that is 0 is left to the host.
 *
 * @param card a card's name, {@link #AUTO} for the most suitable one, or {@link #NONE} for the dummy driver
 * @param period the frames of a cycle
 * @param periods how many periods the card's output buffer holds
 */
public record CardSetup(String card, int rate, int period, int periods) {
    public static final String AUTO = "auto";
    public static final String NONE = "none";

    private static final int USUAL_RATE = 48_000;
    private static final int DUMMY_PERIOD = 256;
    /** The periods to try, from the longest with which a guitarist feels no delay. */
    private static final List<Integer> USUAL_PERIODS = List.of(128, 256, 512, 1024);

    public CardSetup {
        if (!card.matches("[\\w:=.+-]{1,40}")) {
            throw HostException.refused("a sound card goes by its short ALSA name, which card_list and aplay -l show");
        }
        require(rate, 8000, 384_000, "a rate is from 8000 to 384000 Hz");
        require(period, 16, 8192, "a period is from 16 to 8192 frames");
        require(periods, 2, 16, "there are from 2 to 16 periods");
        if (Integer.bitCount(period) > 1) {
            throw new HostException(Reason.VALUE_OUT_OF_RANGE, "a period is a power of two, such as 128");
        }
    }

    private static void require(int value, int least, int most, String rule) {
        if (value != 0 && (value < least || value > most)) {
            throw new HostException(Reason.VALUE_OUT_OF_RANGE, rule);
        }
    }

    boolean namesCard() {
        return !card.equals(AUTO) && !card.equals(NONE);
    }

    /**
     * Returns the complete set-ups to try on a card, in order.
     *
     * @param lenient whether the usual periods follow one that was asked for
     */
    List<CardSetup> attemptsOn(SoundCard on, boolean lenient) {
        Stream<Integer> lengths = period == 0
                ? USUAL_PERIODS.stream()
                : Stream.concat(Stream.of(period), USUAL_PERIODS.stream().filter(usual -> lenient && usual != period));
        // USB moves its samples once a millisecond, out of step with the periods, and so needs a third one.
        int count = periods != 0 ? periods : on.isUsb() ? 3 : 2;
        return lengths.map(length -> new CardSetup(on.name(), rate == 0 ? USUAL_RATE : rate, length, count))
                .toList();
    }

    CardSetup onDummy() {
        return new CardSetup(NONE, rate == 0 ? USUAL_RATE : rate, period == 0 ? DUMMY_PERIOD : period, 0);
    }

    /** Reads what {@link #toString} wrote. Returns null for any other text. */
    static @Nullable CardSetup parse(String text) {
        Matcher words =
                Pattern.compile("(\\S+) (\\d{1,6}) (\\d{1,6}) (\\d{1,6})").matcher(text.strip());
        try {
            return words.matches()
                    ? new CardSetup(
                            words.group(1),
                            Integer.parseInt(words.group(2)),
                            Integer.parseInt(words.group(3)),
                            Integer.parseInt(words.group(4)))
                    : null;
        } catch (HostException outOfRange) {
            return null;
        }
    }

    @Override
    public String toString() {
        return card + " " + rate + " " + period + " " + periods;
    }
}
