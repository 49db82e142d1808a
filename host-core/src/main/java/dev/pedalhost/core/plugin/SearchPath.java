package dev.pedalhost.core.plugin;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Lists the folders in which the plugins of a format are looked for. */
public final class SearchPath {
    private SearchPath() {}

    /**
     * Returns the folders in an environment variable or, if that is unset, the usual folders that are called
     * {@code name}.
     */
    public static List<Path> of(String variable, String name) {
        String chosen = System.getenv(variable);
        return chosen != null ? split(chosen) : usual(name);
    }

    /** Returns the usual folders that are called {@code name}. */
    public static List<Path> usual(String name) {
        String machine = System.getProperty("os.arch").equals("amd64") ? "x86_64" : System.getProperty("os.arch");
        String usual =
                "~/.@:/usr/local/lib/@:/usr/lib/@:/usr/lib/" + machine + "-linux-gnu/@:/usr/local/lib64/@:/usr/lib64/@";
        return split(usual.replace("@", name));
    }

    public static List<Path> split(String path) {
        String home = Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
        List<Path> folders = new ArrayList<>();
        for (String folder : path.split(":", -1)) {
            if (!folder.isEmpty()) {
                folders.add(Path.of(folder.startsWith("~") ? home + folder.substring(1) : folder));
            }
        }
        return folders;
    }
}
