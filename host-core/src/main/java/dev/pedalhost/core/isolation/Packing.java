package dev.pedalhost.core.isolation;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;

/** Packs the control values, property values and events that pass between the host and a plugin's process. */
final class Packing {
    private enum EventKind {
        PROPERTY,
        PROGRAM,
        LOG,
        STATE
    }

    private Packing() {}

    /** Packs the value of each of a node's ports. */
    static PacketWriter putValues(PacketWriter out, Node node) {
        return out.putList(
                node.info().ports(), port -> out.putFloat(node.memory().get(port.index())));
    }

    static PacketWriter putProperty(PacketWriter out, PropertyValue value) {
        out.putChoice(value.type());
        if (value instanceof PropertyValue.Vector vector) {
            return out.putChoice(vector.elementType()).putList(vector.elements(), each -> putNumber(out, each));
        }
        return value instanceof PropertyValue.Scalar scalar
                ? putNumber(out, scalar.number())
                : out.putText(((PropertyValue.Text) value).text());
    }

    static PropertyValue getProperty(PacketReader in) {
        PropertyType type = in.getChoice(PropertyType.values());
        if (type == PropertyType.VECTOR) {
            PropertyType elementType = in.getChoice(PropertyType.values());
            if (!elementType.isNumber()) {
                throw PacketReader.malformed();
            }
            return new PropertyValue.Vector(elementType, in.getList(() -> getNumber(in, elementType)));
        }
        return type.isNumber()
                ? new PropertyValue.Scalar(type, getNumber(in, type))
                : new PropertyValue.Text(type, in.getText());
    }

    /** Packs a number in both forms, since neither holds all values of the other. */
    private static PacketWriter putNumber(PacketWriter out, Number number) {
        return out.putLong(number.longValue()).putLong(Double.doubleToRawLongBits(number.doubleValue()));
    }

    private static Number getNumber(PacketReader in, PropertyType type) {
        long whole = in.getLong();
        double real = Double.longBitsToDouble(in.getLong());
        return switch (type) {
            case LONG -> Long.valueOf(whole);
            case FLOAT -> Float.valueOf((float) real);
            case DOUBLE -> Double.valueOf(real);
            default -> Integer.valueOf((int) whole);
        };
    }

    /** Packs one of the events that {@link Plugin#decode} makes. */
    static PacketWriter packEvent(HostEvent event) {
        PacketWriter out = new PacketWriter();
        if (event instanceof HostEvent.PropertyChanged change) {
            return putProperty(out.putChoice(EventKind.PROPERTY).putText(change.uri()), change.value());
        }
        if (event instanceof HostEvent.ProgramSelected selection) {
            return out.putChoice(EventKind.PROGRAM).putText(selection.uri());
        }
        return event instanceof HostEvent.PluginLog log
                ? out.putChoice(EventKind.LOG).putInt(log.level()).putText(log.text())
                : out.putChoice(EventKind.STATE);
    }

    static HostEvent unpackEvent(int instance, PacketReader in) {
        return switch (in.getChoice(EventKind.values())) {
            case PROPERTY -> new HostEvent.PropertyChanged(instance, in.getText(), getProperty(in));
            case PROGRAM -> new HostEvent.ProgramSelected(instance, in.getText());
            case LOG -> new HostEvent.PluginLog(instance, in.getIndex(HostEvent.PluginLog.ERROR + 1), in.getText());
            case STATE -> new HostEvent.StateChanged(instance);
        };
    }
}
