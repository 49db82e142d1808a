package dev.pedalhost.core.rack;

import java.util.Collections;
import java.util.List;

/**
 * What a settled plugin puts out while nobody plays.
 *
 * @param levels the DC offset of each audio output
 * @param silent whether there is neither an offset nor noise
 */
public record IdleOutput(List<Float> levels, boolean silent) {
    static IdleOutput silence(int outputs) {
        return new IdleOutput(Collections.nCopies(outputs, 0f), true);
    }
}
