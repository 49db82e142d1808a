package dev.pedalhost.core.plugin;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises files in settings that are only texts to the host, such as a DSSI key's value. Any thread. */
public final class FileTexts {
    private static final Pattern MEDIA = Pattern.compile(
            "(?is).*\\.(sf2|sf3|sfz|gig|dls|wav|w64|aif|aiff|caf|flac|ogg|opus|mp3|mid|midi|syx|dx7|scl|kbm|tun|nam)");

    private FileTexts() {}

    /** Returns the text as a path if it is an absolute one, and otherwise null. */
    public static @Nullable Path absolutePath(String text) {
        try {
            return text.startsWith("/") && text.indexOf('\n') < 0 ? Path.of(text) : null;
        } catch (InvalidPathException e) {
            return null;
        }
    }

    /** Returns whether the text is the absolute path of a sound, an instrument or a tuning, to judge by its ending. */
    public static boolean isMediaPath(String text) {
        return absolutePath(text) != null && MEDIA.matcher(text).matches();
    }
}
