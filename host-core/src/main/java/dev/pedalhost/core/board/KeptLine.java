package dev.pedalhost.core.board;

import java.util.List;
import java.util.Set;

/**
 * A line of a board that cannot be played, and that each save writes again.
 *
 * @param instances those that it concerns; the line is dropped when one of them is removed
 * @param isSetting whether it is written among the settings of its one instance, and not at the board's end
 */
public record KeptLine(String text, Set<Integer> instances, boolean isSetting) {
    public static KeptLine ofSetting(int instance, String text) {
        return new KeptLine(text, Set.of(instance), true);
    }

    public static KeptLine concerning(String text, Integer... instances) {
        return new KeptLine(text, Set.copyOf(List.of(instances)), false);
    }
}
