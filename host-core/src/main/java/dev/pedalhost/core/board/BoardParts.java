package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiControl;
import dev.pedalhost.core.mapping.tempo.TempoSync;
import dev.pedalhost.core.rack.Catalogue;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.StateFiles;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.core.transport.Transport;

/** The parts of a host that loading and saving a board use. */
public record BoardParts(
        HostContext context,
        Driver driver,
        Catalogue catalogue,
        Rack rack,
        StateFiles states,
        Connections connections,
        MidiControl midi,
        CvMappings cv,
        TempoSync tempoSync,
        Transport transport,
        Snapshots snapshots) {}
