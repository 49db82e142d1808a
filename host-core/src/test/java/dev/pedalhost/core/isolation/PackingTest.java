package dev.pedalhost.core.isolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.PacketReader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PackingTest {
    private static final List<HostEvent> EVENTS = List.of(
            property(new PropertyValue.Scalar(PropertyType.LONG, Long.MAX_VALUE - 1)),
            property(new PropertyValue.Scalar(PropertyType.FLOAT, 0.1f)),
            property(new PropertyValue.Text(PropertyType.PATH, "/größe \"1\".wav")),
            property(new PropertyValue.Vector(PropertyType.INT, List.of(1, -2))),
            new HostEvent.ProgramSelected(3, "program:0:1"),
            new HostEvent.PluginLog(3, HostEvent.PluginLog.ERROR, "no"),
            new HostEvent.StateChanged(3));

    private static HostEvent property(PropertyValue value) {
        return new HostEvent.PropertyChanged(3, "urn:example:a", value);
    }

    private static HostEvent unpack(byte[] bytes) {
        return Packing.unpackEvent(3, new PacketReader(ByteBuffer.wrap(bytes)));
    }

    @Test
    void eventsArriveAsTheyWereSent() {
        assertThat(EVENTS)
                .allSatisfy(event ->
                        assertThat(unpack(Packing.packEvent(event).toBytes())).isEqualTo(event));
    }

    @Test
    void aDamagedPacketIsReadOrRefusedButNeverBreaksTheReader() {
        int refused = 0;
        for (HostEvent event : EVENTS) {
            byte[] whole = Packing.packEvent(event).toBytes();
            for (int at = 0; at < whole.length; at++) {
                byte[] cut = Arrays.copyOf(whole, at);
                assertThatThrownBy(() -> unpack(cut)).isInstanceOf(HostException.class);
                for (int bits : List.of(1, 0x7F, 0x80)) {
                    byte[] damaged = whole.clone();
                    damaged[at] ^= (byte) bits;
                    try {
                        unpack(damaged);
                    } catch (HostException e) {
                        refused++;
                    }
                }
            }
        }
        assertThat(refused).isPositive();
    }
}
