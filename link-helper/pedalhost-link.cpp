// SPDX-License-Identifier: GPL-2.0-or-later
//
// Joins an Ableton Link session for pedalhost. It is a program of its own because Link's headers are GPL.
//
//   pedalhost-link BEATS_PER_BAR TEMPO
//
// Reads lines:  bar BEATS | tempo BPM | play 0|1       and leaves at the end of its input.
// Writes lines: ready | tempo BPM | play 0|1 | phase BEAT_WITHIN_THE_BAR
#include <poll.h>
#include <unistd.h>

#include <ableton/Link.hpp>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <string>

namespace
{

constexpr int PHASE_MILLISECONDS = 100;
constexpr double SAME_TEMPO = 0.005; // Link rounds a tempo to whole microseconds per beat.

class Session
{
  public:
    Session(double beatsPerBar, double tempo) : link(tempo), beatsPerBar(beatsPerBar), knownTempo(tempo)
    {
        link.enableStartStopSync(true);
        link.enable(true);
    }

    // Executes one line from the host. A value that the host already knows is neither proposed to the peers nor
    // reported back, so that no change echoes back and forth.
    void execute(const std::string &line)
    {
        std::istringstream words(line);
        std::string what;
        double value = 0;
        words >> what >> value;
        auto state = link.captureAppSessionState();
        if (what == "bar" && value >= 1) {
            beatsPerBar = value;
        } else if (what == "tempo" && std::abs(value - knownTempo) > SAME_TEMPO) {
            knownTempo = value;
            state.setTempo(value, link.clock().micros());
            link.commitAppSessionState(state);
        } else if (what == "play" && (value != 0) != knownPlaying) {
            knownPlaying = value != 0;
            state.setIsPlayingAndRequestBeatAtTime(knownPlaying, link.clock().micros(), 0, beatsPerBar);
            link.commitAppSessionState(state);
        }
    }

    void report()
    {
        const auto state = link.captureAppSessionState();
        if (std::abs(state.tempo() - knownTempo) > SAME_TEMPO) {
            knownTempo = std::round(state.tempo() * 1000) / 1000;
            std::printf("tempo %.3f\n", knownTempo);
        }
        if (state.isPlaying() != knownPlaying) {
            knownPlaying = state.isPlaying();
            std::printf("play %d\n", knownPlaying ? 1 : 0);
        }
        if (knownPlaying && link.numPeers() > 0)
            std::printf("phase %.5f\n", state.phaseAtTime(link.clock().micros(), beatsPerBar));
    }

  private:
    ableton::Link link;
    double beatsPerBar;
    double knownTempo;
    bool knownPlaying = false;
};

} // namespace

int main(int argc, char **argv)
{
    if (argc != 3 || std::setvbuf(stdout, nullptr, _IOLBF, 0) != 0)
        return 2;
    Session session(std::strtod(argv[1], nullptr), std::strtod(argv[2], nullptr));
    std::puts("ready");
    std::string pending;
    for (pollfd input = {STDIN_FILENO, POLLIN, 0};; session.report()) {
        if (poll(&input, 1, PHASE_MILLISECONDS) <= 0)
            continue;
        char bytes[256];
        const ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
        if (count <= 0)
            return 0;
        pending.append(bytes, count);
        for (size_t end; (end = pending.find('\n')) != std::string::npos; pending.erase(0, end + 1))
            session.execute(pending.substr(0, end));
    }
}
