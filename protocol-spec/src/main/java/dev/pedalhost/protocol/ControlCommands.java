package dev.pedalhost.protocol;

import java.util.List;

/** Commands that read and set a plugin's values. */
public final class ControlCommands {
    public static final Command PARAM_SET = new Command(
                    "param_set", "Sets an input control, within its range.", Args.INSTANCE, Args.SYMBOL, Args.VALUE)
            .details(
                    "Every instance also has `:bypass`, [`:mix`, `:level` and `:share`](rig.md#mix-and-level), and `:presets`, which only stores a number.")
            .example("param_set 0 gain -6");

    public static final Command PARAM_GET = new Command(
                    "param_get", "Answers with the value of an input control.", Args.INSTANCE, Args.SYMBOL)
            .example("param_get 0 gain", "resp 0 0.0000");

    public static final Command PARAM_TEXT = new Command(
                    "param_text",
                    "Answers with the plugin's own text for a control's value, as a JSON string.",
                    Args.INSTANCE,
                    Args.SYMBOL)
            .details("Only CLAP plugins have such texts. For others it is empty.")
            .example("param_text 0 gain", "resp 0 \"\"");

    public static final Command PARAMS_FLUSH = new Command(
                    "params_flush",
                    "Sets several controls for the same cycle.",
                    Args.INSTANCE,
                    Args.RESET,
                    Args.SETTINGS)
            .details("Unknown symbols are skipped. A RESET other than 0 is written to the plugin's reset port.")
            .example("params_flush 2 0 2 in 0.5 mult 3");

    public static final Command PRE_RUN = new Command(
                    "pre_run",
                    "As `params_flush`, then runs the plugin for no frames.",
                    Args.INSTANCE,
                    Args.RESET,
                    Args.SETTINGS)
            .details("This prepares an instance that is inactive, or any while processing is off; else -902.")
            .example("activate 2 0")
            .example("pre_run 2 0 1 in 0.5");

    public static final Command MULTI_PARAM_SET = new Command(
                    "multi_param_set",
                    "`param_set` for several instances, together.",
                    Args.SYMBOL,
                    Args.VALUE,
                    Args.INSTANCES)
            .details(PluginCommands.LIST_RULE)
            .example("multi_param_set :bypass 1 2 0 1");

    public static final Command MULTI_PARAMS_FLUSH = new Command(
                    "multi_params_flush",
                    "`params_flush` for several instances, together.",
                    Args.RESET,
                    Args.INSTANCES,
                    Args.SETTINGS)
            .example("multi_params_flush 0 2 0 2 2 gain -3 mult 2");

    public static final Command MULTI_PRE_RUN = new Command(
                    "multi_pre_run", "`pre_run` for several instances.", Args.RESET, Args.INSTANCES, Args.SETTINGS)
            .example("multi_activate 0 2 0 2")
            .example("multi_pre_run 0 2 0 2 1 gain -3");

    public static final Command PATCH_SET = new Command(
                    "patch_set",
                    "Sets a property, such as a file or a text.",
                    Args.INSTANCE,
                    Args.PROPERTY,
                    Args.PROPERTY_VALUE)
            .details("The property's declared type decides how VALUE is read. A vector is `COUNT-TYPE-V:V:...`, with"
                    + " TYPE one of `b i l f g`. A value of more than 32,000 bytes gives -901. The reply does not wait for the plugin; `instance_info` shows"
                    + " [what it made of the value](formats.md#properties).")
            .example("patch_set 1 http://lv2plug.in/plugins/eg-params#string \"two words\"");

    public static final Command PATCH_GET = new Command(
                    "patch_get", "Asks for a property, which comes as feedback.", Args.INSTANCE, Args.PROPERTY)
            .details("`\"\"` asks for all of them.")
            .example("patch_get 1 http://lv2plug.in/plugins/eg-params#string");

    static final List<Command> ALL = List.of(
            PARAM_SET,
            PARAM_GET,
            PARAM_TEXT,
            PARAMS_FLUSH,
            PRE_RUN,
            MULTI_PARAM_SET,
            MULTI_PARAMS_FLUSH,
            MULTI_PRE_RUN,
            PATCH_SET,
            PATCH_GET);

    private ControlCommands() {}
}
