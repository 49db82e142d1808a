package dev.pedalhost.core.audio.offline;

import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_ALAC_20;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_ALAC_24;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_ALAC_32;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_ALAW;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_DOUBLE;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_DWVW_24;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_FLOAT;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_MPEG_LAYER_I;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_MPEG_LAYER_II;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_MPEG_LAYER_III;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_OPUS;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_PCM_16;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_PCM_24;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_PCM_32;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_PCM_S8;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_PCM_U8;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_ULAW;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_VORBIS;

import java.util.List;

/** What a render needs to know about libsndfile's encodings of samples. */
final class Encodings {
    private Encodings() {}

    /** Returns the encodings in which to write what was read in this one, the closest first. */
    static List<Integer> closestTo(int encoding) {
        return switch (encoding) {
            case SF_FORMAT_PCM_S8, SF_FORMAT_PCM_U8 ->
                List.of(encoding, SF_FORMAT_PCM_S8, SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16);
            case SF_FORMAT_PCM_24, SF_FORMAT_DWVW_24, SF_FORMAT_ALAC_20, SF_FORMAT_ALAC_24 ->
                List.of(encoding, SF_FORMAT_PCM_24);
            case SF_FORMAT_PCM_32, SF_FORMAT_ALAC_32 -> List.of(encoding, SF_FORMAT_PCM_32, SF_FORMAT_PCM_24);
            case SF_FORMAT_FLOAT, SF_FORMAT_DOUBLE -> List.of(encoding, SF_FORMAT_PCM_24);
            // These decode to floating point, and often to beyond full scale.
            case SF_FORMAT_VORBIS,
                    SF_FORMAT_OPUS,
                    SF_FORMAT_MPEG_LAYER_I,
                    SF_FORMAT_MPEG_LAYER_II,
                    SF_FORMAT_MPEG_LAYER_III -> List.of(SF_FORMAT_FLOAT, SF_FORMAT_PCM_24);
            default -> List.of(encoding, SF_FORMAT_PCM_16);
        };
    }

    /** Returns the size of one sample in bytes, or 0 if the encoding packs samples into blocks. */
    static int sampleBytes(int encoding) {
        return switch (encoding) {
            case SF_FORMAT_PCM_S8, SF_FORMAT_PCM_U8, SF_FORMAT_ULAW, SF_FORMAT_ALAW -> 1;
            case SF_FORMAT_PCM_16 -> 2;
            case SF_FORMAT_PCM_24 -> 3;
            case SF_FORMAT_PCM_32, SF_FORMAT_FLOAT -> 4;
            case SF_FORMAT_DOUBLE -> 8;
            default -> 0;
        };
    }

    /** Returns the largest magnitude that a sample can have. */
    static float limit(int encoding) {
        return switch (encoding) {
            case SF_FORMAT_FLOAT, SF_FORMAT_DOUBLE -> Float.POSITIVE_INFINITY;
            case SF_FORMAT_PCM_S8, SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24 -> 1;
            // libsndfile takes several of the others through 32-bit integers, in which 1.0 wraps round to -1.0.
            default -> Math.nextDown(1f);
        };
    }
}
