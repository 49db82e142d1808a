package dev.pedalhost.core.board.file;

import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.rack.Instance;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** The presets that the user has kept, for plugins of every format. Each plugin has a hidden folder of them beside the boards. */
public record UserPresets(UserFolders folders) {
    public static final String FOLDER = ".presets";

    private static final String FILE = "preset.ttl";
    private static final int MAX_LABEL_BYTES = 80;

    private Path folderOf(Instance instance) {
        byte[] uri = instance.info().uri().getBytes(StandardCharsets.UTF_8);
        return folders.boards()
                .resolve(FOLDER)
                .resolve(UUID.nameUUIDFromBytes(uri).toString());
    }

    private Path folderOf(Instance instance, String label) {
        if (label.isBlank()
                || label.getBytes(StandardCharsets.UTF_8).length > MAX_LABEL_BYTES
                || label.chars().anyMatch(Character::isISOControl)) {
            throw HostException.refused("a preset's name is one line of 1 to " + MAX_LABEL_BYTES + " bytes");
        }
        return folderOf(instance)
                .resolve(URLEncoder.encode(label, StandardCharsets.UTF_8).replace(".", "%2E"));
    }

    public List<PresetInfo> list(Instance instance) {
        try (Stream<Path> entries = Files.list(folderOf(instance))) {
            return entries.filter(folder -> Files.isRegularFile(folder.resolve(FILE)))
                    .sorted()
                    .map(folder -> new PresetInfo(
                            folder.resolve(FILE).toUri().toString(),
                            URLDecoder.decode(String.valueOf(folder.getFileName()), StandardCharsets.UTF_8)))
                    .toList();
        } catch (IOException | IllegalArgumentException none) {
            return List.of();
        }
    }

    /** Saves an instance's settings under a name, in the place of an earlier preset of that name. */
    public void keep(Instance instance, String label) {
        Path folder = folderOf(instance, label);
        try {
            Files.createDirectories(folderOf(instance));
        } catch (IOException e) {
            throw HostException.cannot("make a folder for presets", e);
        }
        instance.state().savePreset(label, folder, FILE);
    }

    public void forget(Instance instance, String label) {
        Path folder = folderOf(instance, label);
        if (!Files.exists(folder)) {
            throw HostException.refused("you have kept no preset '" + label + "' for this plugin");
        }
        try {
            AtomicFiles.deleteTree(folder);
        } catch (IOException e) {
            throw HostException.cannot("delete the preset", e);
        }
    }
}
