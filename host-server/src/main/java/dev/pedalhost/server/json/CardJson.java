package dev.pedalhost.server.json;

import com.google.gson.JsonArray;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.card.PrivateServer;
import dev.pedalhost.core.card.SoundCard;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the JSON that describes the sound cards. A null server is one that the host did not start. */
public final class CardJson {
    private CardJson() {}

    public static JsonArray list(List<SoundCard> cards, @Nullable PrivateServer server) {
        PrivateServer.State state = server == null ? null : server.state();
        return Json.array(cards, card -> {
            boolean current = state != null && state.setup().card().equals(card.name());
            return new Json()
                    .put("name", card.name())
                    .put("description", card.description())
                    .put("usb", card.isUsb())
                    .put("records", card.records())
                    .put("plays", card.plays())
                    .put("obstacle", current ? "" : card.obstacle())
                    .put("current", current);
        });
    }

    /** Adds the card and its latency to a host's status. */
    public static Json addTo(Json status, Host host, @Nullable PrivateServer server) {
        PrivateServer.State state = server == null ? null : server.state();
        Driver.Card card = host.exclusively(host.driver()::card);
        int frames = card.roundTrip() + host.driver().engine().latency();
        return status.put("card", state == null ? card.name() : state.setup().card())
                .put("own_server", server != null)
                .put("card_problem", state == null ? "" : state.problem())
                .put(
                        "periods",
                        state == null || state.setup().periods() == 0
                                ? null
                                : (Object) state.setup().periods())
                .put("round_trip", frames)
                .put(
                        "round_trip_ms",
                        Math.round(100_000.0 * frames / host.driver().sampleRate()) / 100.0);
    }
}
