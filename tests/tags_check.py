"""Has ffprobe and mutagen read the tags that Keyglass writes, and ffmpeg decode the audio.

python tests/tags_check.py KEYGLASS
"""

import base64
import json
import shutil
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import mutagen
from mutagen import flac, id3, mp4

CADENCE = Path(__file__).parent / "fixtures/audio/lossless.flac"
COVER = b"\xff\xd8\xff\xe0" + bytes(range(256)) * 400
MP4_KEY = "----:com.apple.iTunes:initialkey"
OURS = {"tkey", "tbpm", "initialkey", "bpm", MP4_KEY.lower(), "tmpo"}
MARK = "keyglass_guessed_"
ENCODINGS = {
    "a.mp3": [],
    "a.flac": [],
    "a.ogg": [],
    "a.opus": [],
    "a.m4a": [],
    "index first.m4a": ["-movflags", "faststart"],
    "fragments.m4a": ["-movflags", "empty_moov", "-frag_duration", "900000"],
    "dash.m4a": ["-movflags", "empty_moov+default_base_moof", "-frag_duration", "900000"],
    "a.aiff": [],
    "a.wav": ["-bitexact"],
    "with INFO.wav": [],
}
SAMPLER_CHUNKS = b"".join(
    name + struct.pack("<I", size) + bytes(range(size))
    for name, size in [(b"smpl", 36), (b"acid", 24), (b"cue ", 28)]
)


def run(*command):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True).stdout


def is_ours(name):
    return name in OURS or MARK in name


def decorate(path, id3_version):
    """Gives it what other programs leave in a file."""
    if path.suffix == ".wav":
        body = path.read_bytes()[8:] + SAMPLER_CHUNKS
        path.write_bytes(b"RIFF" + struct.pack("<I", len(body)) + body)
    file = mutagen.File(path)
    if file.tags is None:
        file.add_tags()
    if isinstance(file.tags, id3.ID3):
        file.tags.add(id3.TIT2(encoding=1, text="Café 日本語"))
        file.tags.add(id3.APIC(mime="image/jpeg", type=3, data=COVER))
        file.tags.add(id3.GEOB(desc="Serato Markers2", data=b"\xff\xe0 cues"))
        file.save(v2_version=id3_version)
        return
    if isinstance(file, mp4.MP4):
        file.update({"\xa9nam": "Café 日本語", "covr": [mp4.MP4Cover(COVER)], "tmpo": [0]})
    else:
        picture = flac.Picture()
        picture.mime, picture.data = "image/jpeg", COVER
        file.update({"title": "Café 日本語", "key": "another program's data"})
        if isinstance(file, flac.FLAC):
            file.add_picture(picture)
        else:
            file["metadata_block_picture"] = base64.b64encode(picture.write()).decode()
    file.save()


def state(path):
    """Its key and tempo by mutagen, its tags by ffprobe, and all that must not change."""
    file = mutagen.File(path)
    tags = {name.lower(): value for name, value in (file.tags or {}).items()}
    first = [tags[name][0] for name in sorted(OURS) if name in tags]
    ours = {value.decode() if isinstance(value, bytes) else str(value) for value in first}
    sections = "format_tags:stream_tags"
    probe = json.loads(
        run("ffprobe", "-v", "error", "-of", "json", "-show_entries", sections, path)
    )
    probed = probe["format"].get("tags", {}) | probe["streams"][0].get("tags", {})
    rest = [
        {name: repr(value) for name, value in tags.items() if not is_ours(name)},
        [picture.data for picture in getattr(file, "pictures", [])],
        SAMPLER_CHUNKS in path.read_bytes(),
        run("ffmpeg", "-v", "error", "-i", path, "-map", "0:a", "-f", "f32le", "-"),
    ]
    version = getattr(file.tags, "version", None)
    return ours, {name.lower(): value for name, value in probed.items()}, rest, version


def label(keyglass, path):
    answer = json.loads(run(keyglass, "--json", "--no-cache", path))
    return answer["label_key"], answer["label_bpm"]


def change_key(path):
    file = mutagen.File(path)
    if isinstance(file.tags, id3.ID3):
        file.tags.add(id3.TKEY(text="C"))
    elif isinstance(file, mp4.MP4):
        file[MP4_KEY] = [b"C"]
    else:
        file["initialkey"] = "C"
    file.save()


def check(keyglass, path):
    _, probed_before, rest_before, version_before = state(path)
    answer = json.loads(run(keyglass, "--json", "--write-tags", path))
    ours, probed, rest, version = state(path)
    assert answer["tags"]["status"] == "written", answer
    bpm = str(answer["bpm"]).removesuffix(".0")
    assert ours == {"Am", bpm}, (ours, bpm)
    # ffprobe passes over ID3 in a WAV that has other tags, and does not read MP4's tempo.
    if "INFO" not in path.name:
        assert probed.get("tkey", probed.get("initialkey")) == "Am", probed
        assert probed.get("tbpm", probed.get("bpm")) == bpm or path.suffix == ".m4a", probed
        assert probed[MARK + "key"] == "Am", probed
    assert probed_before.items() <= probed.items(), (probed_before, probed)
    if path.name == "with INFO.wav":
        # The new ID3 chunk would hide INFO, and so repeats it.
        assert probed_before["encoder"] in rest[0].pop("tsse")
    assert rest == rest_before and len(rest[-1]) > 100_000
    assert version_before in (None, version)
    tagged = path.read_bytes()
    run(keyglass, "--write-tags", "--overwrite", path)
    assert path.read_bytes() == tagged
    assert label(keyglass, path) == (None, None)
    if path.name != "fragments.m4a":
        change_key(path)
        assert label(keyglass, path) == ("C major", None)


def main(keyglass):
    count = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, options in ENCODINGS.items():
            paths = [Path(folder, name)]
            run("ffmpeg", "-stream_loop", 3, "-i", CADENCE, "-ar", 48000, *options, paths[0])
            # mutagen would break that one: it mends the offsets of the first fragment alone.
            for version in (3, 4) if name != "fragments.m4a" else ():
                paths.append(shutil.copy(paths[0], Path(folder, f"{version} {name}")))
                decorate(paths[-1], version)
            for path in paths:
                print(path.name, flush=True)
                check(keyglass, path)
                count += 1
    print(f"{count} passed, 0 failed")


if __name__ == "__main__":
    main(sys.argv[1])
