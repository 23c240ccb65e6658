"""The VST3 bundle in pedalboard, a JUCE host: `python tests/vst3_check.py BUNDLE`."""

import json
import re
import struct
import sys
from pathlib import Path

import numpy as np
import pedalboard

# JUCE's own base 64, which puts the lowest bits first.
ALPHABET = ".ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+"
COMPONENT = re.compile(rb"<IComponent>(\d+)\.([^<]*)</IComponent>")


def load():
    return pedalboard.load_plugin(sys.argv[1])


def analysis(plugin):
    size, text = COMPONENT.search(plugin.raw_state).groups()
    bits = sum(ALPHABET.index(letter) << 6 * i for i, letter in enumerate(text.decode()))
    return json.loads(json.loads(bits.to_bytes(int(size), "little"))["fields"]["analysis"])


def set_state(plugin, state):
    bits = int.from_bytes(state, "little")
    text = "".join(ALPHABET[bits >> i & 63] for i in range(0, 8 * len(state), 6))
    component = f"<IComponent>{len(state)}.{text}</IComponent>".encode()
    xml = COMPONENT.sub(component, plugin.raw_state[8:])
    plugin.raw_state = plugin.raw_state[:4] + struct.pack("<I", len(xml) - 1) + xml


def minor_cadence(tonic, rate_hz, channels=2):
    time = np.arange(int(rate_hz)) / rate_hz

    def chord(steps):
        notes_hz = 440 * 2 ** ((tonic + np.array(steps) - 69) / 12)
        return sum(np.sin(2 * np.pi * n * hz * time) / n for hz in notes_hz for n in (1, 2, 3))

    chords = [(-12, 0, 3, 7), (-7, 0, 5, 8), (-5, -1, 2, 7), (-12, 0, 3, 7)]
    return np.tile(np.concatenate([chord(c) for c in chords]) / 12, (channels, 1)).astype("f4")


def test_audio_passes_bit_for_bit_and_the_key_is_saved():
    for rate_hz, channels, block in [
        (48000, 2, 512),
        (8000, 1, 1),
        (44100.5, 2, 37),
        (384000, 1, 8192),
        *((48000, channels, 512) for channels in range(3, 9)),
    ]:
        plugin, audio = load(), minor_cadence(54, rate_hz, channels)
        audio[0, 5000:5005] = [np.nan, np.inf, 1e30, 1e-41, -0.0]
        assert plugin.process(audio, rate_hz, block).tobytes() == audio.tobytes()
        assert (analysis(plugin)["key"], analysis(plugin)["camelot"]) == ("F# minor", "11A")
        assert (plugin.reported_latency_samples, plugin.category) == (0, "Fx|Analyzer")


def test_a_saved_answer_reopens_and_hold_keeps_it():
    first, second = load(), load()
    first.process(minor_cadence(57, 48000), 48000, reset=False)
    second.raw_state = first.raw_state
    assert analysis(second) == analysis(first)
    for hold, key in [(True, "A minor"), (False, "C minor")]:
        second.hold = hold
        second.process(minor_cadence(60, 44100), 44100, reset=False)
        assert analysis(second)["key"] == key


def test_reset_clears_and_the_method_changes():
    plugin, silence = load(), np.zeros((2, 64), "f4")
    plugin.method = "Classic"
    plugin.process(minor_cadence(57, 48000), 48000, reset=False)
    assert (analysis(plugin)["status"], analysis(plugin)["method"]) == ("key", "classic")
    plugin.parameters["reset"].raw_value = 1
    plugin.process(silence, 48000, reset=False)
    assert analysis(plugin)["key"] is None


def test_the_answer_is_in_the_list_of_parameters():
    plugin = load()

    def shown():
        return {own.name: own.string_value for own in plugin._parameters if own.index > 4}

    assert list(shown().values()) == ["No answer", "Not known", "No tempo", "Not known"]
    for tonic, key in [(54, "F sharp harmonic minor, 11A"), (60, "C harmonic minor, 5A")]:
        plugin.parameters["listen"].raw_value = 0.5
        audio = np.pad(np.tile(minor_cadence(tonic, 48000), 3), ((0, 0), (0, 48000)))
        plugin.process(audio, 48000, reset=False)
        assert shown()["Key"] == key, shown()
        assert shown()["Key confidence"].endswith(f" {analysis(plugin)['confidence']:.0%}")
        assert shown()["Tempo"] == f"{analysis(plugin)['bpm']:g} BPM", shown()


def test_version_1_opens_and_damaged_state_is_ignored():
    plugin, state = load(), (Path(__file__).parent / "fixtures/state-v1.json").read_bytes()
    set_state(plugin, state)
    expected = json.loads(json.loads(state)["fields"]["analysis"])
    newer = state.replace(b'\\"version\\":1', b'\\"version\\":2').replace(b"minor", b"major")
    for damaged in [b"", state[:200], np.random.default_rng(1).bytes(3000), newer]:
        set_state(plugin, damaged)
        assert expected.items() <= analysis(plugin).items()


if __name__ == "__main__":
    for name, test in list(globals().items()):
        if name.startswith("test_"):
            test()
            print(f"{name}: ok")
