"""Plays amsynth's presets, through its DSSI plugin."""

import ctypes
import os
import struct
from collections.abc import Iterable
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_ulong, c_void_p
from pathlib import Path

import numpy as np

PLUGIN, BANKS = "amsynth/usr/lib/dssi/amsynth_dssi.so", "amsynth/usr/share/amsynth/banks"
RATE_HZ, BLOCK_SAMPLES = 44100, 441
# ALSA's snd_seq_event_t: a type, and then the note and its velocity.
EVENT, NOTE_ON, NOTE_OFF = struct.Struct("B16xBB9x"), 6, 7
# What the oldest banks leave out.
DEFAULTS = {"amp_vel_sens": 1.0, "filter_kbd_track": 1.0, "filter_vel_sens": 1.0}
Settings = dict[str, float]


class _Ladspa(ctypes.Structure):
    """LADSPA_Descriptor, of ladspa.h."""

    _fields_ = [
        ("_about", c_void_p * 6),
        ("port_count", c_ulong),
        ("_port_kinds", c_void_p),
        ("port_names", POINTER(c_char_p)),
        ("_hints", c_void_p * 2),
        ("instantiate", CFUNCTYPE(c_void_p, c_void_p, c_ulong)),
        ("connect_port", CFUNCTYPE(None, c_void_p, c_ulong, c_void_p)),
        ("_running", c_void_p * 5),
        ("cleanup", CFUNCTYPE(None, c_void_p)),
    ]


class _Dssi(ctypes.Structure):
    """The start of DSSI_Descriptor, of dssi.h."""

    _fields_ = [
        ("_version", ctypes.c_int),
        ("ladspa", POINTER(_Ladspa)),
        ("_programs", c_void_p * 4),
        ("run_synth", CFUNCTYPE(None, c_void_p, c_ulong, c_char_p, c_ulong)),
    ]


def presets(packages: Path) -> list[Settings]:
    found: list[Settings] = []
    for bank in sorted((packages / BANKS).iterdir()):
        for preset in bank.read_text("latin-1").split("<preset>")[1:]:
            lines = (line.split() for line in preset.splitlines()[1:])
            found.append(DEFAULTS | {words[1]: float(words[2]) for words in lines if words[2:]})
    return found


def render(
    packages: Path, settings: Settings, notes: Iterable[tuple[int, int, int]]
) -> tuple[np.ndarray, int]:
    """In mono, with its rate. Each note is a pitch, and its start and end in whole seconds."""
    # It looks for files of settings, which are not wanted among the user's.
    (packages / "amsynth/amsynth/banks").mkdir(parents=True, exist_ok=True)
    for name in ("controllers", "banks/default"):
        (packages / "amsynth/amsynth" / name).touch()
    os.environ |= dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(packages / "amsynth"))
    describe = ctypes.CDLL(str(packages / PLUGIN)).dssi_descriptor
    describe.restype = POINTER(_Dssi)
    dssi = describe(c_ulong(0)).contents
    ladspa = dssi.ladspa.contents
    synth = ladspa.instantiate(dssi.ladspa, RATE_HZ)
    # A control reads the start of its row, and each of the first two ports fills its own.
    ports = np.zeros((ladspa.port_count, BLOCK_SAMPLES), np.float32)
    for index, port in enumerate(ports):
        port[0] = settings.get(ladspa.port_names[index].decode(), 0)
        ladspa.connect_port(synth, index, port.ctypes.data)
    blocks_per_s, events, blocks = RATE_HZ // BLOCK_SAMPLES, {}, []
    for pitch, start_s, end_s in notes:
        events[1 + start_s * blocks_per_s] = EVENT.pack(NOTE_ON, pitch, 100)
        events[1 + end_s * blocks_per_s] = EVENT.pack(NOTE_OFF, pitch, 0)
    for block in range(max(events) + 1):
        dssi.run_synth(synth, BLOCK_SAMPLES, events.get(block), int(block in events))
        blocks.append(ports[:2].mean(0))
    ladspa.cleanup(synth)
    return np.concatenate(blocks[1:]), RATE_HZ
