package dev.pedalhost.core.board.setting;

import dev.pedalhost.core.board.PlayingBoard;
import dev.pedalhost.core.board.PropertyText;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threading;
import dev.pedalhost.core.rack.BypassMode;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.ControlCommands;
import dev.pedalhost.protocol.MonitorCommands;
import dev.pedalhost.protocol.PluginCommands;
import dev.pedalhost.protocol.StateCommands;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The settings of one instance that a board saves, in the order in which they are written. A new constant is all that a
 * declared command needs in order to work from clients, in scripts and in boards.
 */
@SuppressWarnings("ImmutableEnumChecker") // the list cannot be changed
public enum InstanceSetting implements SavedSetting {
    ACTIVATION(Threading.CONTROL_THREAD, PluginCommands.ACTIVATE, PluginCommands.MULTI_ACTIVATE) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            board.activate(number, call.get(Args.ON));
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            // Nothing is written, because an inactive instance is saved with preload in place of add.
        }
    },

    ISOLATION(Threading.CONTROL_THREAD, PluginCommands.ISOLATE) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            board.isolate(number, call.get(Args.ON));
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            if (instance.isolation().isChosen()) {
                out.write(PluginCommands.ISOLATE, instance.number(), 1);
            }
        }
    },

    BYPASS_MODE(Threading.IMMEDIATE, PluginCommands.BYPASS_MODE) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            BypassMode mode = call.choice(Args.BYPASS_STYLE, BypassMode.class);
            board.editInstance(number, instance -> instance.controls().setBypassMode(mode));
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            if (instance.controls().bypassMode() != BypassMode.FADE) {
                out.write(
                        PluginCommands.BYPASS_MODE,
                        instance.number(),
                        instance.controls().bypassMode());
            }
        }
    },

    /**
     * Several values at once. Those at their defaults are saved in this form, since an update can change a default, and
     * since this form still loads when an update has dropped a control that nobody had touched. The lines that could not
     * be played follow, so that a preset among them overrides the defaults but not the user's values.
     */
    CONTROLS(Threading.IMMEDIATE, ControlCommands.PARAMS_FLUSH, ControlCommands.MULTI_PARAMS_FLUSH) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            board.setControls(number, call.get(Args.RESET), Args.settingsOf(call));
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            Map<String, Float> defaults = new LinkedHashMap<>();
            for (Control control : instance.controls().all()) {
                float value = control.get();
                // A default outside the range is left out, because loading would clamp it.
                if (control.port().index() >= 0
                        && control.isSetting()
                        && !board.followsCv(control)
                        && !isChosen(instance, control)
                        && control.port().range().clamp(value) == value) {
                    defaults.put(control.symbol(), value);
                }
            }
            out.setOptionalControls(instance.number(), defaults);
            board.keptFor(instance).forEach(out::writeLine);
        }
    },

    /** The value of a control. One that follows CV is not saved, or no two saves of the board would be the same. */
    CONTROL(Threading.IMMEDIATE, ControlCommands.PARAM_SET, ControlCommands.MULTI_PARAM_SET) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            board.setControl(number, call.get(Args.SYMBOL), call.get(Args.VALUE));
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            for (Control control : instance.controls().all()) {
                if (control.isSetting() && !board.followsCv(control) && isChosen(instance, control)) {
                    out.setControl(instance.number(), control.symbol(), control.get());
                }
            }
        }
    },

    BYPASS(Threading.IMMEDIATE, PluginCommands.BYPASS, PluginCommands.MULTI_BYPASS) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            float value = call.get(Args.ON) ? 1 : 0;
            board.editInstance(
                    number, instance -> instance.controls().get(Control.BYPASS).set(value));
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            // Nothing is written, because the bypass is a control and is saved with the others.
        }
    },

    PROPERTY(Threading.IMMEDIATE, ControlCommands.PATCH_SET) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            String text = call.get(Args.PROPERTY_VALUE);
            board.editInstance(number, instance -> {
                PropertyInfo property = instance.state().property(call.get(Args.PROPERTY));
                String value = property.type() == PropertyType.PATH ? board.resolveFile(text) : text;
                instance.state().setProperty(property, PropertyText.read(property, value));
            });
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            // Nothing is written, because a property is saved with the plugin's state.
        }
    },

    CONFIGURATION(Threading.CONTROL_THREAD, StateCommands.CONFIGURE) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            board.configure(number, call.get(Args.KEY), call.get(Args.PROPERTY_VALUE));
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            // Nothing is written, because the configuration is saved with the plugin's state.
        }
    },

    PRESET(Threading.CONTROL_THREAD, StateCommands.PRESET_LOAD) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            board.editInstance(number, instance -> instance.state().loadPreset(call.get(Args.PRESET)));
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            // Nothing is written, because a preset's effect is saved with the controls and the plugin's state.
        }
    },

    MONITORED_OUTPUT(Threading.IMMEDIATE, MonitorCommands.MONITOR_OUTPUT) {
        @Override
        void apply(Call call, int number, BoardEditor board) {
            board.editInstance(number, instance -> instance.outputs().monitor(call.get(Args.OUTPUT), true));
        }

        @Override
        void save(Instance instance, PlayingBoard board, BoardWriter out) {
            instance.outputs()
                    .monitored()
                    .forEach(symbol -> out.write(MonitorCommands.MONITOR_OUTPUT, instance.number(), symbol));
        }
    };

    private final Threading threading;
    private final List<Command> commands;

    InstanceSetting(Threading threading, Command... commands) {
        this.threading = threading;
        this.commands = List.of(commands);
    }

    /** Returns whether a control has a value other than the one that its plugin is sure to start with. */
    private static boolean isChosen(Instance instance, Control control) {
        return control.get() != control.port().range().initial()
                || (control.port().index() >= 0
                        && instance.info().has(PluginInfo.Trait.PROGRAMS)
                        && !instance.info().has(PluginInfo.Trait.MISSING));
    }

    @Override
    public List<Command> commands() {
        return commands;
    }

    @Override
    public Threading threading() {
        return threading;
    }

    /**
     * Applies a command to each instance that it names. A bad entry does not stop the others, but fails the command.
     */
    @Override
    public void apply(Call call, BoardEditor board) {
        if (!call.has(Args.INSTANCES)) {
            apply(call, call.get(Args.INSTANCE), board);
            return;
        }
        Runnable edits = () -> HostException.tryEach(
                call.entries(Args.INSTANCES), entry -> apply(call, entry.get(Args.INSTANCE), board));
        if (threading == Threading.IMMEDIATE) {
            board.together(edits);
        } else {
            edits.run();
        }
    }

    /** Does what one of its commands says to one instance. */
    abstract void apply(Call call, int number, BoardEditor board);

    /** Writes the commands that bring the instance's present setting back. */
    abstract void save(Instance instance, PlayingBoard board, BoardWriter out);
}
