"""Chord progressions, in semitones above the tonic."""

from typing import NamedTuple

from labels import (
    DORIAN,
    HARMONIC,
    LYDIAN,
    MAJOR,
    MINOR,
    MIXOLYDIAN,
    PHRYGIAN,
    QUALITIES,
    Scale,
)

from .basics import Rng, pick, weighted


class Chord(NamedTuple):
    beats: float
    tones: tuple[int, ...]  # the root, third and fifth, then any others
    scale: Scale  # what a melody may use over it


# Degrees of the scale, one digit for each chord. The commonest come more than once.
MINOR_LOOPS = """
    1637 1676 1767 1645 1564 1465 1454 1415 1164 1167 1176 1165 1145 1144 1166 1155 1177 1374
    1364 1365 1347 1346 1736 1734 1745 1746 1765 1467 1473 1634 1635 1567 1547 1615 1617 1614
    1311 1116 1117 1115 1114 1121 1122 1625 1425 6711 6715 6713 6417 6415 6517 6511 6171 6174
    6451 4511 4617 4611 4561 4167 4411 6611 4176 4516 2511 6137 6317 3461 7611 7614
    5611 5416 5411 6431 4671 1371 1361 1541 1514 1637 1637 1676 1767 1645 1564 1166 1167 1176
    1761 1651 1451 1661 1665 1664 1613 1674 1756 1344 1566 1446 6711 6715 4156 6541 6145 6167
""".split()  # noqa: SIM905
MAJOR_LOOPS = """
    1564 1645 1454 1415 1451 1455 1145 1144 1155 1544 1541 1625 1264 1465 1364 1345 1344 1245
    1251 1654 1524 1624 1122 1166 1114 1115 1343 1425 1234 4156 4511 4516 4411 4151 4321 4561
    4165 4536 2511 2516 2415 6415 6451 6251 5411 1564 1564 1564 1564 1645 1645 1451 1451 1454 1625
""".split()  # noqa: SIM905
# The ways home that go round as loops, in a major key and in a minor.
TURNAROUNDS = (
    "2511 2511 2511 2511 2516 2516 2513 2514 6251 3625 4511 1625 1251 2251".split(),  # noqa: SIM905
    "2511 2511 2516 4511 4511 6251 1251 6511".split(),  # noqa: SIM905
)
# What tells each scale from its neighbours: the tonic, and the chords that hold its odd note.
VAMPS: dict[Scale, list[str]] = {
    scale: vamps.split()
    for scale, vamps in {
        MAJOR: "1451 1415 1454 1564 1645 1251 1141 1151 1145 1545 1625 1341 1525",
        LYDIAN: "1212 1212 1121 1122 1211 1271 1217 1272 1252 1262 1232 1321 1712 1125",
        MIXOLYDIAN: "1717 1741 1714 1747 1171 1177 1774 1514 1541 1575 1471 1417 1727 1151",
        MINOR: "1637 1676 1767 1451 1415 1645 1161 1614 1414 1467 1564 1736 1141 1615",
        HARMONIC: "1451 1415 1515 1651 1615 1645 1565 1151 1465 1251 1471 1717 1455 1656",
        DORIAN: "1414 1414 1141 1144 1212 1341 1347 1417 1714 1741 1232 1474 1454 1374 1241",
        PHRYGIAN: "1212 1212 1121 1122 1217 1271 1232 1717 1712 1321 1421 1412 1621 1727",
    }.items()
}
# How often each degree follows another in a song.
MAJOR_MOVES: dict[int, dict[int, float]] = {
    1: {1: 3, 4: 5, 5: 4, 6: 2, 2: 1.5, 3: 0.7},
    2: {5: 5, 4: 1, 1: 1.5, 3: 1},
    3: {6: 3, 4: 3, 2: 1},
    4: {1: 5, 5: 4, 4: 1, 2: 0.7, 3: 0.5, 6: 0.5},
    5: {1: 7, 4: 2, 6: 1.5, 5: 1.5},
    6: {4: 4, 2: 2, 5: 2, 1: 0.7, 3: 1},
}
MINOR_MOVES: dict[int, dict[int, float]] = {
    1: {1: 4, 4: 3, 6: 3, 7: 3, 5: 2, 3: 1.5, 2: 0.5},
    2: {5: 3, 1: 1},
    3: {4: 2, 7: 2, 6: 2, 1: 1},
    4: {1: 4, 5: 3, 7: 1.5, 6: 1},
    5: {1: 6, 6: 1.5, 4: 1},
    6: {7: 3, 5: 3, 1: 2, 3: 1, 4: 1.5},
    7: {1: 4, 6: 2, 3: 1.5, 4: 1},
}
# Phrases of the jazz standards: a root in semitones and a quality, with a bar for each word.
JAZZ_MAJOR = [
    "2m 7d 0M 0M",
    "0M,9m 2m,7d 0M,9d 2m,7d",
    "0M 9d 2m 7d",
    "4m,9d 2m,7d 0M 0M",
    "0M 7m,0d 5M 5m,10d",
    "0M 0M 2d 2d 2m 7d 0M 7d",
    "0M 11h,4d 9m 2d 2m 7d 0M 0M",
    "0M,1o 2m,3o 4m,9d 2m,7d",
    "5M 5m 4m 9d 2m 7d 0M 0M",
    "4d 4d 9d 9d 2d 2d 7d 7d 0M 0M",
    "0M 4d 9d 2m 7d 0M",
    "2m 1d 0M 5M",
    "0M,0d 5M,6o 0M,7d 0M",
    "0d 5d 0d 0d 5d 5d 0d 9d 2m 7d 0d 7d",
    "0M 0M 7d 7d 7d 7d 0M 0M",
    "0M 0d 5M 5M 0M 7d 0M 0M",
]
JAZZ_MINOR = [
    "2h 7a 0m 0m",
    "0m,9h 2h,7a 0m,9h 2h,7a",
    "0m 0m 5m 5m 2h 7a 0m 0m",
    "5m 10d 3M 8M 2h 7a 0m 0m",
    "0m 0m 0m 0a 5m 5m 0m 0m 8d 7a 0m 7a",
    "0m 10d 8M 7a",
    "0m 5d 0m 5d",
    "0m 0m 0m 0m 1M 0m",
    "0m 2h,7a 0m 7h,0a 5m 7a 0m 0m",
    "0m 0m 7a 7a 7a 7a 0m 0m",
]
JAZZ_QUALITIES: dict[str, tuple[tuple[int, ...], Scale]] = {
    "M": ((0, 4, 7, 11, 14), MAJOR),
    "6": ((0, 4, 7, 9, 14), MAJOR),
    "m": ((0, 3, 7, 10, 14), DORIAN),
    "d": ((0, 4, 7, 10, 14), MIXOLYDIAN),
    "a": ((0, 4, 7, 10, 13), (0, 1, 4, 5, 7, 8, 10)),
    "h": ((0, 3, 6, 10), (0, 1, 3, 5, 6, 8, 10)),
    "o": ((0, 3, 6, 9), (0, 2, 3, 5, 6, 8, 9)),
}


# The minor pentatonic, filled out to seven steps by its flat fifth and a second minor third.
BLUES: Scale = (0, 3, 3, 5, 6, 7, 10)


def _stacked(scale: Scale, degree: int, size: int, beats: float) -> Chord:
    steps = [degree - 1 + 2 * third for third in range(size)]
    tones = [scale[step % 7] + 12 * (step // 7) for step in steps]
    return Chord(beats, tuple(tone for tone in tones if tone - tones[0] != 13), scale)


def _chords(rng: Rng, minor: bool, degrees: list[int], beats: list[float]) -> list[Chord]:
    if minor:
        scale = weighted(rng, {MINOR: 15, DORIAN: 0 if 6 in degrees else 2, PHRYGIAN: 0.8})
    else:
        scale = weighted(rng, {MAJOR: 12, MIXOLYDIAN: 1})
    borrowed: dict[int, Scale] = {}
    if minor and rng.random() < 0.3:
        borrowed[5] = HARMONIC
    if minor and 5 not in degrees:
        borrowed[2] = PHRYGIAN
    if not minor and rng.random() < 0.12:
        borrowed[pick(rng, [4, 6])] = MINOR
    if not minor and rng.random() < 0.15:
        borrowed[2] = LYDIAN
    borrowed[7] = MINOR if minor else MIXOLYDIAN
    size = weighted(rng, {3: 5, 4: 3, 5: 1.5})
    return [
        _stacked(borrowed.get(degree, scale), degree, size if rng.random() < 0.8 else 3, length)
        for degree, length in zip(degrees, beats, strict=True)
    ]


def loop(rng: Rng, minor: bool) -> list[Chord]:
    """Two to eight bars that go round."""
    degrees = [int(digit) for digit in pick(rng, MINOR_LOOPS if minor else MAJOR_LOOPS)]
    if rng.random() < 0.14:
        degrees = [1, 1, 1, 1]
    elif rng.random() < 0.1:
        other = weighted(rng, {3: 1, 4: 3, 5: 1.5, 6: 3, 7: 1.5} if minor else {4: 4, 5: 2, 6: 3})
        degrees = pick(rng, [[1, other], [1, other], [1, other], [other, 1]]) * 2
    rhythm = pick(
        rng, [[4, 4, 4, 4]] * 5 + [[3, 5, 3, 5], [6, 2, 6, 2], [8, 4, 2, 2], [4, 4, 6, 2]]
    )
    stretch = weighted(rng, {1.0: 6, 0.5: 2.5, 2.0: 1.5})
    chords = _chords(rng, minor, degrees, [beats * stretch for beats in rhythm])
    if minor and degrees[0] == 1 and rng.random() < 0.05:
        # House music plays one sampled chord at several pitches.
        shape = chords[0].tones
        return [c._replace(tones=tuple(c.tones[0] + tone for tone in shape)) for c in chords]
    if rng.random() < 0.15:
        # Pads often hold one note of the home chord through every change.
        pedal = 12 + pick(rng, [0, 0, 7, chords[0].scale[2]])
        return [chord._replace(tones=(*chord.tones[:3], pedal)) for chord in chords]
    return chords


def turnaround(rng: Rng, minor: bool) -> list[Chord]:
    """A ii-V-I or its like, which may set out far from home."""
    degrees = [int(digit) for digit in pick(rng, TURNAROUNDS[minor])]
    size, beats = weighted(rng, {3: 2, 4: 4, 5: 2}), pick(rng, [2.0, 4.0, 4.0])
    if degrees[2:] == [1, 1] and rng.random() < 0.3:
        degrees.pop()
    scale = MINOR if minor else MAJOR
    return [
        _stacked(HARMONIC if minor and degree == 5 else scale, degree, size, beats)
        for degree in degrees
    ]


def two_chords(rng: Rng, minor: bool) -> list[Chord]:
    """Home and one other, to and fro."""
    other = pick(rng, [3, 3, 4, 4, 5, 6, 6, 7] if minor else [2, 3, 4, 4, 5, 6, 6, 6])
    degrees = [1, other] if rng.random() < 0.8 else [other, 1]
    return _chords(rng, minor, degrees, [pick(rng, [2.0, 4.0, 4.0])] * 2) * 2


def vamp(rng: Rng, scale: Scale) -> list[Chord]:
    """Four chords wholly within `scale`, or its tonic chord throughout."""
    degrees = [int(digit) for digit in pick(rng, VAMPS[scale])]
    if rng.random() < 0.3:
        degrees = [1, 1, 1, 1]
    elif rng.random() < 0.25:
        degrees = [1, *rng.permutation([1, *rng.integers(2, 8, 2)]).tolist()]
    size, beats = weighted(rng, {3: 3, 4: 1}), pick(rng, [2.0, 4.0, 4.0, 4.0])
    return [_stacked(scale, degree, size, beats) for degree in degrees]


def any_chord(rng: Rng, root: int, beats: float) -> Chord:
    odds = {"maj": 4, "min": 4, "7": 2, "maj7": 2, "min7": 3, "dim": 1, "aug": 0.7, "sus4": 1.3}
    quality = weighted(rng, odds | {"sus2": odds["sus4"]})
    tones = QUALITIES[quality]
    if len(tones) == 4 and rng.random() < 0.3:
        tones += (14, 17) if quality == "min7" and rng.random() < 0.4 else (14,)
    tones = tuple(root + tone for tone in tones)
    return Chord(beats, tones, tuple(tone % 12 for tone in tones))


def song(rng: Rng, minor: bool) -> list[Chord]:
    """Sixteen chords that wander and come home."""
    moves = MINOR_MOVES if minor else MAJOR_MOVES
    degrees = [1]
    while len(degrees) < 16:
        degrees.append(weighted(rng, moves[degrees[-1]]))
    if not minor and rng.random() < 0.15:
        degrees = [7 if degree in (2, 3, 6) else degree for degree in degrees]
    return _chords(rng, minor, degrees, [pick(rng, [2.0, 4.0, 4.0])] * len(degrees))


def blues(rng: Rng) -> list[Chord]:
    """Twelve bars of sevenths, from any of them on, or a boogie on one chord."""
    roots = [0, pick(rng, [0, 5]), 0, 0, 5, 5, 0, 0, 7, 5, 0, pick(rng, [0, 7])]
    roots = [0] * 16 if rng.random() < 0.2 else (roots * 3)[rng.integers(12) :][:16]
    return [Chord(4, tuple(root + tone for tone in QUALITIES["7"]), BLUES) for root in roots]


def jazz(rng: Rng, minor: bool) -> list[Chord]:
    bars = " ".join(pick(rng, JAZZ_MINOR if minor else JAZZ_MAJOR) for _ in range(4)).split()
    chords = []
    for bar in bars:
        for symbol in bar.split(","):
            root = int(symbol[:-1])
            tones, scale = JAZZ_QUALITIES[pick(rng, "M6") if symbol[-1] == "M" else symbol[-1]]
            tones = tuple(root + tone for tone in tones)
            home = MINOR if minor else MAJOR
            if not all(tone % 12 in home for tone in tones[:4]):
                home = tuple(sorted((root + step) % 12 for step in scale))
            chords.append(Chord(4 / (bar.count(",") + 1), tones, home))
    return chords
