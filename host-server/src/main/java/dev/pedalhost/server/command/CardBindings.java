package dev.pedalhost.server.command;

import dev.pedalhost.core.card.Alsa;
import dev.pedalhost.core.card.CardSetup;
import dev.pedalhost.core.card.PrivateServer;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.CardCommands;
import dev.pedalhost.server.json.CardJson;
import org.jspecify.annotations.Nullable;

/** Binds the commands for the sound card. */
final class CardBindings {
    private CardBindings() {}

    /** {@code server} is null if the host starts no JACK server of its own. */
    static void bind(Bindings on, @Nullable PrivateServer server) {
        on.blocking(
                CardCommands.CARD_LIST,
                (call, session) ->
                        Bindings.DONE + " " + CardJson.list(Alsa.ofMachine().cards(), server));
        on.blocking(CardCommands.CARD_SET, call -> {
            if (server == null) {
                throw PrivateServer.notOwned();
            }
            server.change(new CardSetup(
                    call.get(Args.CARD),
                    call.getOr(Args.RATE, 0),
                    call.getOr(Args.PERIOD, 0),
                    call.getOr(Args.PERIODS, 0)));
        });
    }
}
