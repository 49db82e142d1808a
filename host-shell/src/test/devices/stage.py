"""A gig on the packaged service: a late card, a footswitch and a keyboard, each of which is pulled and put back."""

from pathlib import Path

from guest import Service, bind, expect, output_levels, plug, send_midi


def guitar_is_at(level: float) -> bool:
    return abs(output_levels()[0] - level) < 0.01


def footswitch_works() -> None:
    def pressed(message: str, level: float) -> bool:
        send_midi(message)
        return guitar_is_at(level)

    expect("the footswitch turns the pedal down", lambda: pressed("B0 07 00", 0.025))
    expect("the footswitch turns it up", lambda: pressed("B0 07 7F", 0.5))


def keyboard_works() -> None:
    def sounds() -> bool:
        send_midi("90 3C 7F")
        return output_levels()[1] > 0.001

    expect("the synth is silent", lambda: output_levels()[1] == 0)
    expect("the keyboard plays the synth", sounds)


host = Service()
host.obey(
    "add http://lv2plug.in/plugins/eg-amp 0",
    "param_set 0 gain 6",
    "connect system:capture_1 effect_0:in",
    "connect effect_0:out system:playback_1",
    "midi_map 0 gain 0 7 -20 6",
    "add http://drobilla.net/plugins/mda/JX10 1",
    "connect effect_1:left_out system:playback_2",
)
expect("without a card it says so", lambda: host.shows("card_problem", "there is no sound card"))

plug("snd-aloop", "pcm_substreams=1")
expect("a late card is taken up", lambda: host.plays_on("Loopback"))
expect("it starts at 128 frames", lambda: host.shows("period", 128))
expect("the round trip is three periods", lambda: host.shows("round_trip", 3 * 128))
expect("the service's flags give sound through the card", lambda: guitar_is_at(0.5))

expect("a rate that the card lacks is refused", lambda: host.send("card_set Loopback 384000 2048") == "resp -902")
expect("the last set-up is back", lambda: host.plays_on("Loopback") and host.shows("sample_rate", 48000))
host.obey("card_set Loopback 48000 2048")
expect("a longer period keeps the board", lambda: host.shows("period", 2048) and guitar_is_at(0.5))

plug("snd-virmidi", "midi_devs=1")
footswitch_works()
keyboard = next(port["name"] for port in host.ask("port_list") if port["name"].startswith("system:midi_capture_"))
host.obey(f"connect {keyboard} effect_1:event_in")
keyboard_works()

bind("snd_virmidi.0", "unbind").wait()
expect("the keyboard is gone", lambda: all(port["name"] != keyboard for port in host.ask("port_list")))
bind("snd_virmidi.0", "bind").wait()
footswitch_works()
keyboard_works()
send_midi("80 3C 00")

pull = bind("snd_aloop.0", "unbind")
expect("a pulled card is noticed", lambda: host.plays_on("none"))
pull.wait()
bind("snd_aloop.0", "bind").wait()
expect("the card is taken up again", lambda: host.plays_on("Loopback"))
expect("it plays again", lambda: guitar_is_at(0.5))
footswitch_works()
keyboard_works()

host.stop()
expect(
    "the server ends with the service", lambda: "closed" in Path("/proc/asound/Loopback/pcm0p/sub0/status").read_text()
)
host = Service()
expect("a restart keeps the set-up", lambda: host.plays_on("Loopback") and host.shows("period", 2048))
footswitch_works()
keyboard_works()
host.stop()
