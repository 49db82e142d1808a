package dev.pedalhost.core.board.setting;

import dev.pedalhost.core.board.PlayingBoard;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiMapping;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.mapping.midi.MidiMode;
import dev.pedalhost.core.mapping.midi.MidiOptions;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.mapping.tempo.NoteValue;
import dev.pedalhost.core.mapping.tempo.TempoSync;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threading;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.ConnectionCommands;
import dev.pedalhost.protocol.MappingCommands;
import dev.pedalhost.protocol.PluginCommands;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.TransportCommands;
import java.util.List;

/** The settings that a board saves apart from those of single instances, in the order in which they are written. */
@SuppressWarnings("ImmutableEnumChecker") // the list cannot be changed
public enum BoardSetting implements SavedSetting {
    REMOVAL(Threading.CONTROL_THREAD, PluginCommands.REMOVE) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.remove(call.get(Args.INSTANCE));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            // Nothing is written, because a board starts empty.
        }
    },

    PLUGINS(
            Threading.CONTROL_THREAD,
            PluginCommands.ADD,
            PluginCommands.PRELOAD,
            PluginCommands.MULTI_ADD,
            PluginCommands.MULTI_PRELOAD) {
        @Override
        public void apply(Call call, BoardEditor board) {
            boolean active =
                    List.of(PluginCommands.ADD, PluginCommands.MULTI_ADD).contains(call.command());
            HostException.tryEach(
                    call.has(Args.PLUGINS) ? call.entries(Args.PLUGINS) : List.of(call),
                    entry -> board.add(
                            entry.get(Args.PLUGIN), entry.get(Args.NEW_INSTANCE), entry.getOr(Args.NAME, ""), active));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            for (Instance instance : board.instances()) {
                out.add(instance.info().uri(), instance.number(), instance.displayName(), instance.isActive());
                for (InstanceSetting setting : InstanceSetting.values()) {
                    setting.save(instance, board, out);
                }
            }
        }
    },

    /** The plugins' state. Only the command that loads it is written here; the caller saves the files. */
    STATE(Threading.CONTROL_THREAD, StateCommands.STATE_LOAD) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.loadState(call.get(Args.FOLDER));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            out.loadState();
        }
    },

    CONNECTIONS(Threading.CONTROL_THREAD, ConnectionCommands.CONNECT, ConnectionCommands.CONNECT_SAFE) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.connect(call.get(Args.PORT), call.get(Args.OTHER_PORT));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            out.connect(board.connections());
        }
    },

    CV_MAPPINGS(Threading.CONTROL_THREAD, MappingCommands.CV_MAP) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.mapCv(
                    call.get(Args.INSTANCE),
                    call.get(Args.SYMBOL),
                    call.get(Args.PORT),
                    call.get(Args.MIN),
                    call.get(Args.MAX),
                    CvMappings.Polarity.of(call.get(Args.CV_POLARITY)));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            out.mapCv(board.cvMappings());
        }
    },

    /**
     * The MIDI mappings. Making one may block while JACK registers the MIDI output, but does not wait for the control
     * thread.
     */
    MIDI_MAPPINGS(Threading.BLOCKING, MappingCommands.MIDI_MAP, MappingCommands.MIDI_MAP_NOTE) {
        @Override
        public void apply(Call call, BoardEditor board) {
            BoardEditor.ControlRef target = board.control(call.get(Args.INSTANCE), call.get(Args.SYMBOL));
            boolean note = call.has(Args.NOTE);
            MidiSource source =
                    new MidiSource(call.get(Args.CHANNEL), note, call.get(note ? Args.NOTE : Args.CONTROLLER));
            target.whenPlaying((parts, control) ->
                    parts.midi().map(new MidiMapping(control, source, call.get(Args.MIN), call.get(Args.MAX))));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            out.mapMidi(board.parts().midi(), board::includes);
        }
    },

    MIDI_OPTIONS(
            Threading.IMMEDIATE,
            MappingCommands.MIDI_MODE,
            MappingCommands.MIDI_SMOOTH,
            MappingCommands.MIDI_PICKUP,
            MappingCommands.MIDI_REVERSE,
            MappingCommands.MIDI_LIST) {
        @Override
        public void apply(Call call, BoardEditor board) {
            BoardEditor.ControlRef target = board.control(call.get(Args.INSTANCE), call.get(Args.SYMBOL));
            MidiOptions.checkSmoothing(call.getOr(Args.MILLISECONDS, 0));
            target.whenPlaying((parts, control) -> parts.midi().changeOptions(control, old -> changed(old, call)));
        }

        private MidiOptions changed(MidiOptions old, Call call) {
            if (call.has(Args.MIDI_STYLE)) {
                return old.withMode(call.choice(Args.MIDI_STYLE, MidiMode.class));
            }
            if (call.has(Args.MILLISECONDS)) {
                return old.withSmoothing(call.get(Args.MILLISECONDS));
            }
            if (call.command() == MappingCommands.MIDI_PICKUP) {
                return old.withPickUp(call.get(Args.ON));
            }
            return call.command() == MappingCommands.MIDI_REVERSE
                    ? old.withReversal(call.get(Args.ON))
                    : old.withList(call.get(Args.ON));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            out.setMidiOptions(board.parts().midi(), board::includes);
        }
    },

    TRANSPORT(Threading.BLOCKING, TransportCommands.TRANSPORT) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.setTransport(
                    new Transport.State(call.get(Args.ON), call.get(Args.BEATS_PER_BAR), call.get(Args.BPM)));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            out.setTransport(board.parts().transport().state());
        }
    },

    TEMPO(Threading.IMMEDIATE, TransportCommands.SET_BPM) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.setTempo(call.get(Args.BPM));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            // Nothing is written, because the transport command includes the tempo.
        }
    },

    BEATS_PER_BAR(Threading.IMMEDIATE, TransportCommands.SET_BPB) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.setBeatsPerBar(call.get(Args.BEATS_PER_BAR));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            // Nothing is written, because the transport command includes the beats per bar.
        }
    },

    TEMPO_SYNC(Threading.IMMEDIATE, MappingCommands.TEMPO_SYNC) {
        @Override
        public void apply(Call call, BoardEditor board) {
            TempoSync.requirePlugin(call.get(Args.INSTANCE));
            BoardEditor.ControlRef target = board.control(call.get(Args.INSTANCE), call.get(Args.SYMBOL));
            if (call.get(Args.NOTE_VALUE).equals("off")) {
                target.whenPlaying((parts, control) -> parts.tempoSync().unmap(control));
                return;
            }
            NoteValue note = new NoteValue(call.get(Args.NOTE_VALUE));
            String unit = call.getOr(Args.TIME_UNIT, "");
            target.whenPlaying(
                    own -> TempoSync.check(own, unit),
                    (parts, control) -> parts.tempoSync().map(new TempoSync.Mapping(control, note, unit)));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            for (TempoSync.Mapping each : board.parts().tempoSync().mappings()) {
                if (board.includes(each.control())) {
                    out.syncTempo(each.control().instance(), each.control().symbol(), each.note(), each.unit());
                }
            }
        }
    },

    SNAPSHOTS(Threading.IMMEDIATE, BoardCommands.SNAPSHOT_SET) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.storeSnapshot(call.get(Args.SNAPSHOT), call.get(Args.INSTANCE), Args.settingsOf(call));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            out.storeSnapshots(board.parts().snapshots().entries());
        }
    },

    SNAPSHOT_PROPERTIES(Threading.IMMEDIATE, BoardCommands.SNAPSHOT_PATCH) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.storeSnapshotProperty(
                    call.get(Args.SNAPSHOT),
                    call.get(Args.INSTANCE),
                    call.get(Args.PROPERTY),
                    call.get(Args.PROPERTY_VALUE));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            out.storeSnapshotProperties(board.parts().snapshots().properties());
        }
    },

    SNAPSHOT_MIDI(Threading.IMMEDIATE, BoardCommands.SNAPSHOT_MIDI) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.setSnapshotMidi(call.get(Args.SNAPSHOT), new MidiMessages(call.get(Args.MIDI_BYTES)));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            board.parts().snapshots().midi().forEach(out::setSnapshotMidi);
        }
    },

    CURRENT_SNAPSHOT(Threading.IMMEDIATE, BoardCommands.SNAPSHOT_MARK) {
        @Override
        public void apply(Call call, BoardEditor board) {
            board.markSnapshot(call.get(Args.SNAPSHOT));
        }

        @Override
        void save(PlayingBoard board, BoardWriter out) {
            out.markSnapshot(board.parts().snapshots().current());
        }
    };

    private final Threading threading;
    private final List<Command> commands;

    BoardSetting(Threading threading, Command... commands) {
        this.threading = threading;
        this.commands = List.of(commands);
    }

    @Override
    public List<Command> commands() {
        return commands;
    }

    @Override
    public Threading threading() {
        return threading;
    }

    /** Writes the commands that bring the present setting back. */
    abstract void save(PlayingBoard board, BoardWriter out);
}
