package dev.pedalhost.server.net;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import io.netty.buffer.Unpooled;

public final class FramerFuzzer {
    private FramerFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        Framer framer = new Framer();
        while (data.remainingBytes() > 0) {
            framer.add(Unpooled.wrappedBuffer(data.consumeBytes(data.consumeInt(1, 64))));
            while (framer.next() != null) {
                assertThat(framer.pending()).isNotNegative();
            }
        }
        framer.takeRest();
        assertThat(framer.pending()).isZero();
    }
}
