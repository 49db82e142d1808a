package dev.pedalhost.protocol;

import java.util.Collection;
import java.util.Locale;

/** Suggests the name that a user probably meant by a mistyped one. */
public final class Spelling {
    private Spelling() {}

    /** Returns a clause such as "; did you mean 'gain'?" to append to a message, or "" if no name is close. */
    public static String suggestion(String typed, Collection<String> names) {
        int limit = typed.length() <= 4 ? 1 : typed.length() <= 12 ? 2 : 3;
        String best = null;
        for (String name : names) {
            if (Math.abs(name.length() - typed.length()) <= limit) {
                int distance = distance(typed.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
                if (distance <= limit) {
                    best = name;
                    limit = distance - 1;
                }
            }
        }
        return best == null ? "" : "; did you mean '" + best + "'?";
    }

    /** Returns the edit distance between two words. Swapping two adjacent characters counts as one edit. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
