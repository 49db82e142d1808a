package dev.pedalhost.core.audio.offline;

import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_AIFF;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_AU;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_CAF;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_FLAC;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_MPEG;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_MPEG_LAYER_III;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_OGG;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_OPUS;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_RF64;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_SD2;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_VORBIS;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_W64;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_WAV;
import static dev.pedalhost.core.audio.offline.SoundFile.SF_FORMAT_WAVEX;

import dev.pedalhost.core.audio.offline.SoundFile.Format;
import dev.pedalhost.core.model.failure.HostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Chooses the format of a render's output, from its name and the input's format. */
final class OutputFormat {
    /** What counts as an extension. The ends of {@code take.2} and of mktemp's names say nothing about a format. */
    private static final Pattern EXTENSION = Pattern.compile("\\.((?!\\d+$)[a-z0-9]{1,6})$");

    /** The most sound that fits a container with 32-bit sizes, leaving room for its header. */
    private static final long MAX_32_BIT_BYTES = (1L << 32) - 4096;

    private static final List<Integer> OPUS_RATES = List.of(8000, 12_000, 16_000, 24_000, 48_000);
    private static final List<Integer> MP3_RATES =
            List.of(8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000);
    private static final int MAX_VORBIS_RATE = 200_000;
    private static final int MAX_FLAC_RATE = 655_350;

    private final Path name;
    private final int container;
    private final List<Integer> encodings;
    private final int sampleRate;

    /** Throws if the name asks for a format that cannot be written, or not at the input's sample rate. */
    OutputFormat(Path name, Path inputName, Format input) {
        this.name = name;
        sampleRate = input.sampleRate();
        String extension = extensionOf(name);
        container = containerFor(extension, extensionOf(inputName), input.container());
        encodings = switch (container) {
            case SF_FORMAT_OGG ->
                List.of(
                        extension.equals("opus") || input.encoding() == SF_FORMAT_OPUS
                                ? SF_FORMAT_OPUS
                                : SF_FORMAT_VORBIS);
            case SF_FORMAT_MPEG -> List.of(SF_FORMAT_MPEG_LAYER_III);
            default -> Encodings.closestTo(input.encoding());
        };
        // Sound Designer II keeps its header in a second file, and MPEG's layers I and II have no encoder.
        if (container == SF_FORMAT_SD2 || extension.matches("mp[12]")) {
            throw unknownFormat();
        }
        requireRate();
    }

    private static String extensionOf(Path file) {
        Matcher extension = EXTENSION.matcher(file.toString().toLowerCase(Locale.ROOT));
        return extension.find() ? extension.group(1) : "";
    }

    private int containerFor(String extension, String inputExtension, int inputContainer) {
        return switch (extension) {
            case "wav", "wave" -> inputContainer == SF_FORMAT_WAVEX ? SF_FORMAT_WAVEX : SF_FORMAT_WAV;
            case "rf64" -> SF_FORMAT_RF64;
            case "w64" -> SF_FORMAT_W64;
            case "aif", "aiff" -> SF_FORMAT_AIFF;
            case "caf" -> SF_FORMAT_CAF;
            case "au" -> SF_FORMAT_AU;
            case "flac" -> SF_FORMAT_FLAC;
            case "ogg", "oga", "opus" -> SF_FORMAT_OGG;
            case "mp3" -> SF_FORMAT_MPEG;
            default -> {
                if (!extension.isEmpty() && !extension.equals(inputExtension)) {
                    throw unknownFormat();
                }
                yield inputContainer;
            }
        };
    }

    private HostException unknownFormat() {
        return HostException.refused("cannot write the format of " + name
                + "; end its name in .wav, .flac, .aiff, .ogg, .opus, .mp3, .caf, .w64, .rf64 or .au");
    }

    private void requireRate() {
        int encoding = encodings.get(0);
        if (encoding == SF_FORMAT_OPUS && !OPUS_RATES.contains(sampleRate)) {
            throw wrongRate("Opus takes only " + listed(OPUS_RATES));
        }
        if (encoding == SF_FORMAT_MPEG_LAYER_III && !MP3_RATES.contains(sampleRate)) {
            throw wrongRate("MP3 takes only " + listed(MP3_RATES));
        }
        if (encoding == SF_FORMAT_VORBIS && sampleRate > MAX_VORBIS_RATE) {
            throw wrongRate("Vorbis takes at most " + MAX_VORBIS_RATE);
        }
        if (container == SF_FORMAT_FLAC && sampleRate > MAX_FLAC_RATE) {
            throw wrongRate("FLAC takes at most " + MAX_FLAC_RATE);
        }
    }

    private static String listed(List<Integer> rates) {
        return rates.toString().replaceAll("[\\[\\]]", "").replaceFirst(", (\\d+)$", " or $1");
    }

    private HostException wrongRate(String rule) {
        return HostException.refused(name + " cannot have the input's rate of " + sampleRate + " Hz: " + rule
                + " Hz; write a .wav, or resample the input");
    }

    /** Returns the format for a sound of this size. Throws if the container cannot hold it. */
    Format choose(int channels, long frames) {
        Format format = closest(container, channels);
        double bytes = (double) frames * channels * Math.max(1, Encodings.sampleBytes(format.encoding()));
        if (bytes <= MAX_32_BIT_BYTES) {
            return format;
        }
        return switch (container) {
            case SF_FORMAT_WAV, SF_FORMAT_WAVEX -> closest(SF_FORMAT_RF64, channels);
            case SF_FORMAT_AIFF ->
                throw HostException.refused(
                        name + " would be larger than the 4 GB that AIFF can hold; write a .wav, .caf or .flac");
            default -> format;
        };
    }

    private Format closest(int inContainer, int channels) {
        for (int most = channels; most > 0; most--) {
            for (int encoding : encodings) {
                Format format = new Format(inContainer, encoding, sampleRate, most);
                if (format.exists()) {
                    if (most < channels) {
                        throw HostException.refused(name + " cannot hold the board's " + channels
                                + " channels: its format takes at most " + most + "; write a .wav");
                    }
                    return format;
                }
            }
        }
        throw unknownFormat();
    }
}
