package dev.pedalhost.core.platform.osc;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;

public final class OscFuzzer {
    private OscFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        Osc message = Osc.decode(ByteBuffer.wrap(bytes));
        if (message != null) {
            assertThat(Osc.decode(ByteBuffer.wrap(message.encode()))).isEqualTo(message);
        }
    }
}
