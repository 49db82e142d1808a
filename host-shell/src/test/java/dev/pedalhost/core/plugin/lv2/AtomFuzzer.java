package dev.pedalhost.core.plugin.lv2;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Fuzzes the reader of a plugin's property messages. It corrupts any byte after the atom's header, because the host
 * trusts only the outer size.
 */
public final class AtomFuzzer {
    private AtomFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        PropertyValue value = data.consumeBoolean()
                ? new PropertyValue.Text(PropertyType.STRING, "some text")
                : new PropertyValue.Vector(PropertyType.FLOAT, List.of(1f, 2f));
        byte[] atom = Atoms.set("urn:p", value);
        while (data.remainingBytes() > 0) {
            atom[data.consumeInt(8, atom.length - 1)] = data.consumeByte();
        }
        Atoms.report(0, ByteBuffer.wrap(atom).order(ByteOrder.nativeOrder()));
    }
}
