package dev.pedalhost.core.plugin.lv2;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AtomUridsTest {
    private static final Map<Integer, String> TYPES =
            Map.of(1, "Object", 2, "URID", 3, "Tuple", 4, "Vector", 5, "Int", 6, "Sequence", 7, "Literal");

    /** Adds 100 to each URID in a body, which is given and returned as words. */
    private static int[] rewritten(int type, int... words) {
        ByteBuffer body = ByteBuffer.allocate(words.length * Integer.BYTES).order(ByteOrder.nativeOrder());
        body.asIntBuffer().put(words);
        AtomUrids urids = new AtomUrids(urid -> Uris.ATOM + TYPES.get(urid), urid -> urid == 0 ? 0 : urid + 100);
        assertThat(urids.rewrite(type, body.array())).isEqualTo(type + 100);
        int[] result = new int[words.length];
        body.asIntBuffer().get(result);
        return result;
    }

    @Test
    void onlyUridsChangeAtAnyDepth() {
        assertThat(rewritten(5, 2)).containsExactly(2);
        assertThat(rewritten(7, 20, 21, 22)).containsExactly(120, 121, 22);
        assertThat(rewritten(4, 4, 2, 20, 21)).containsExactly(4, 102, 120, 121);
        assertThat(rewritten(4, 4, 5, 20, 21)).containsExactly(4, 105, 20, 21);
        assertThat(rewritten(6, 20, 0, 9, 9, 4, 2, 21, 0)).containsExactly(120, 0, 9, 9, 4, 102, 121, 0);
        // This object has a tuple of a number and a URID.
        assertThat(rewritten(1, 0, 20, 21, 0, 32, 3, 4, 5, 9, 0, 4, 2, 22, 0))
                .containsExactly(0, 120, 121, 0, 32, 103, 4, 105, 9, 0, 4, 102, 122, 0);
    }

    @Test
    void aWrongSizeEndsTheRewriting() {
        assertThat(rewritten(3, 4, 2, 20, 0, -8, 2, 21)).containsExactly(4, 102, 120, 0, -8, 2, 21);
    }
}
