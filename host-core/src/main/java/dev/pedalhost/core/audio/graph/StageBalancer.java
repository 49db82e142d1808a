package dev.pedalhost.core.audio.graph;

import java.util.Arrays;
import java.util.List;

/** Decides how many pipeline stages pay, and which stage each playing vertex should have. Control thread only. */
final class StageBalancer {
    // A cut costs a period of latency, so it must save both this time and this share of the cycle. Half as much keeps
    // it.
    private static final long CUT_GAIN_NANOS = 100_000;
    private static final double CUT_GAIN_SHARE = 0.125;

    // Moving a cut costs next to nothing, and must save only this share.
    private static final double MOVE_GAIN_SHARE = 0.04;

    // The number of reviews in a row that must ask for more stages, or for fewer.
    private static final int REVIEWS_TO_ADD = 2;
    private static final int REVIEWS_TO_DROP = 8;

    /** A cycle in which plugins catch up should end within this share of the period. */
    private static final double SAFE_SHARE = 0.8;

    private int count = 1;
    private int reviewsForMore;
    private int reviewsForFewer;

    /** Returns the number of stages that it has chosen. */
    int count() {
        return count;
    }

    /** Chooses afresh, as for a new board or a new limit. */
    void choose(List<Vertex> playing, int limit, int threads) {
        adopt(playing, best(new Cuts(playing, threads), limit));
    }

    /** Follows the plugins' latest times, and returns whether that has changed anything. */
    boolean review(List<Vertex> playing, int limit, int threads, long periodNanos) {
        Cuts cuts = new Cuts(playing, threads);
        int[] best = best(cuts, limit);
        reviewsForMore = Cuts.count(best) > count ? reviewsForMore + 1 : 0;
        reviewsForFewer = Cuts.count(best) < count ? reviewsForFewer + 1 : 0;
        if (reviewsForMore >= REVIEWS_TO_ADD || reviewsForFewer >= REVIEWS_TO_DROP) {
            adopt(playing, best);
            return true;
        }
        int[] present = playing.stream().mapToInt(vertex -> vertex.stage).toArray();
        long presentNanos = cuts.cycleNanos(present);
        // If cycles are late already, a move cannot do further harm.
        long spareNanos =
                presentNanos > periodNanos ? Long.MAX_VALUE : (long) (SAFE_SHARE * periodNanos) - presentNanos;
        int[] next = cuts.step(present, cuts.into(count), spareNanos);
        if (Arrays.equals(next, present) || cuts.cycleNanos(next) > (1 - MOVE_GAIN_SHARE) * presentNanos) {
            return false;
        }
        want(playing, next);
        return true;
    }

    private int[] best(Cuts cuts, int limit) {
        int[] best = cuts.into(1);
        for (int wanted = 2; wanted <= limit; wanted++) {
            int[] candidate = cuts.into(wanted);
            long before = cuts.cycleNanos(best);
            double gainPerCut = Math.max(CUT_GAIN_NANOS, CUT_GAIN_SHARE * before) / (wanted <= count ? 2 : 1);
            int moreCuts = Math.max(1, Cuts.count(candidate) - Cuts.count(best));
            if (before - cuts.cycleNanos(candidate) >= gainPerCut * moreCuts) {
                best = candidate;
            }
        }
        return best;
    }

    private void adopt(List<Vertex> playing, int[] stages) {
        count = Cuts.count(stages);
        reviewsForMore = 0;
        reviewsForFewer = 0;
        want(playing, stages);
    }

    private static void want(List<Vertex> playing, int[] stages) {
        for (int i = 0; i < stages.length; i++) {
            playing.get(i).wantedStage = stages[i];
        }
    }
}
