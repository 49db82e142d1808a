package dev.pedalhost.embed;

import dev.pedalhost.core.board.PropertyText;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Instance;
import java.util.Locale;

/** Finds and sets a pedal's properties, with the refusals that the public API gives. */
final class PedalProperties {
    private PedalProperties() {}

    static void setProperty(Instance pedal, PropertyInfo property, String text) {
        pedal.state().setProperty(property, PropertyText.read(property, Requests.text(text, "the value")));
    }

    static PropertyInfo property(Instance pedal, String uri, PropertyDescription.ValueType wanted) {
        PropertyInfo property = property(pedal, uri);
        if (!PropertyDescription.isSupported(property) || new PropertyDescription(property).type() != wanted) {
            throw HostException.refused(
                    "the property " + uri + " does not take a " + wanted.name().toLowerCase(Locale.ROOT));
        }
        return property;
    }

    static PropertyInfo property(Instance pedal, String uri) {
        if (pedal.info().property(uri) == null) {
            throw new HostException(Reason.NO_SUCH_PROPERTY, "pedal " + pedal.number() + " has no property " + uri);
        }
        return pedal.state().property(uri);
    }
}
