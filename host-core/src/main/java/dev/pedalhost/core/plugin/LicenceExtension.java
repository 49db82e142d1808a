package dev.pedalhost.core.plugin;

/** MOD's licensing of commercial plugins. */
public interface LicenceExtension extends Plugin.Extension {
    /** Returns the name that the plugin is licensed to, or an empty string. */
    String licensee();
}
