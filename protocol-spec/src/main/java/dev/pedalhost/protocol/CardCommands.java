package dev.pedalhost.protocol;

import java.util.List;

/** Commands for the sound card of the private JACK server. */
public final class CardCommands {
    public static final Command CARD_LIST = new Command(
                    "card_list", "Lists the sound cards as JSON, the most suitable first.")
            .details(
                    "Each has its `name`, whether it `records` and `plays`, and the `obstacle` that keeps it from being opened, if any.")
            .example("card_list", "resp 0 [...");

    public static final Command CARD_SET = new Command(
                    "card_set", "Restarts the private JACK server on a card, and keeps the board.", Args.CARD)
            .or(Args.CARD, Args.RATE, Args.PERIOD)
            .or(Args.CARD, Args.RATE, Args.PERIOD, Args.PERIODS)
            .details(
                    "CARD is a name from `card_list`, `auto` or `none`. A number that is 0 or left out is the host's choice. It answers"
                            + " once the board plays again. If the set-up fails, the last one comes back and the answer is -902, as it is on a"
                            + " server that the host did not start. See [sound cards](cards.md).")
            .example("card_set USB 48000 64", "resp -902");

    static final List<Command> ALL = List.of(CARD_LIST, CARD_SET);

    private CardCommands() {}
}
