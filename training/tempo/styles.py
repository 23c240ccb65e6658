"""Styles of beat, each at the tempos that its makers write it at.

A pattern has a letter for each step of one or two bars: X is an accent, x a hit, and o a soft one.
"""

from typing import NamedTuple


class Style(NamedTuple):
    bpm: tuple[float, float, float]  # the slowest, the commonest and the fastest
    in_loops: float  # how common it is in packs
    in_songs: float
    kicks: str  # patterns to choose from
    snares: str
    hats: str
    swing: tuple[float, float] = (0.5, 0.5)  # where the second of two steps falls
    steps: int = 4  # to a beat
    bar: int = 4
    played: float = 0.1  # the chance that people play it, and not a machine

    @property
    def is_half_time(self) -> bool:
        return self.snares == HALF_TIME


FLOOR = "X...X...X...X..."
BACKBEAT = "....X.......X..."
EIGHTHS = "X.x.X.x.X.x.X.x. x.x.x.x.x.x.x.x."
SIXTEENTHS = "XoxoXoxoXoxoXoxo xxxxxxxxxxxxxxxx X.xxX.xxX.xxX.xx"
OFFBEATS = "..X...X...X...X. ooXoooXoooXoooXo o.X.o.X.o.X.o.X."
ROCK_KICKS = """X.......X....... X.......X.X..... X.....x.X....... X.x.....X.x..... X.....x...X.....
    X.....x.X.....x. X..x....X.X..... X.x...x.X....x.. X.......X.x...x. X...X...X...X..."""
FUNK_KICKS = """X......x..X..... X.x.......X..x.. X..x..x...X..... X.......xxX..... X......xX.x.....
    X.........X....x X..x....x.X..x.. X.....x..xX....."""
GHOSTS = "....X..o.o..X... ....X..o.o..X..o .o..X..o....X.o. ....X....o..X..o"
HALF_TIME = "........X....... ........X...............X.....x. ........X......o.o......X......."
TRAP_KICKS = """X...........x.......x.....x..... X.....x.....x.....x...x.....x...
    X.............x.X...x.......x... X.....x......... X.........x...x...x...x.........
    X............... X..x..x.......x.....x.x......x.."""
TRESILLO = "...X..X....X..X. ...x..X....x..X. X..x..x.X..x..x. X..x..x...x.x..."

STYLES = {
    "house": Style((112, 125, 132), 16, 5, FLOOR, f"{BACKBEAT} {GHOSTS}", OFFBEATS, (0.5, 0.6)),
    "techno": Style((124, 134, 155), 8, 2, FLOOR, BACKBEAT, f"{OFFBEATS} {SIXTEENTHS}"),
    "trap": Style((116, 146, 174), 22, 9, TRAP_KICKS, HALF_TIME, EIGHTHS, played=0),
    "dubstep": Style(
        (136, 148, 165), 5, 0.5, TRAP_KICKS, HALF_TIME, f"{EIGHTHS} x...x...x...x...", played=0
    ),
    "drum and bass": Style(
        (158, 173, 180),
        13,
        1,
        "X.........X..... X.x.......XX.... X.........X..x.. X.x.......X..... X.....x...X.....",
        f"{BACKBEAT} {GHOSTS} ....X..x.x..X..x ....X..x.x..X..x.x..X..x.x....X.",
        EIGHTHS,
        played=0.3,
    ),
    "boom bap": Style((76, 90, 104), 11, 6, FUNK_KICKS, BACKBEAT, EIGHTHS, (0.5, 0.64), played=0.2),
    "slow jam": Style(
        (60, 78, 92), 2.5, 2, FUNK_KICKS, BACKBEAT, f"{EIGHTHS} {SIXTEENTHS}", (0.5, 0.62)
    ),
    "breaks": Style(
        (92, 122, 142),
        8,
        3,
        FUNK_KICKS,
        f"{BACKBEAT} {GHOSTS}",
        f"{EIGHTHS} {SIXTEENTHS} {OFFBEATS}",
        (0.5, 0.62),
    ),
    "dembow": Style((86, 100, 124), 5, 2, f"{FLOOR} X..x....X..x....", TRESILLO, EIGHTHS),
    "rock": Style(
        (78, 118, 175),
        8,
        24,
        ROCK_KICKS,
        BACKBEAT,
        f"{EIGHTHS} {EIGHTHS} X...X...X...X...",
        played=0.85,
    ),
    "funk": Style(
        (88, 112, 134),
        5,
        12,
        f"{FUNK_KICKS} {FLOOR} {FLOOR} {FLOOR}",
        f"{BACKBEAT} {GHOSTS}",
        f"{SIXTEENTHS} {OFFBEATS} {EIGHTHS}",
        (0.5, 0.57),
        played=0.7,
    ),
    "ballad": Style(
        (52, 70, 90), 0.5, 7, ROCK_KICKS, BACKBEAT, f"{EIGHTHS} {SIXTEENTHS}", played=0.9
    ),
    "country": Style(
        (80, 105, 135), 0.5, 3, FLOOR, "..X...X...X...X. ooXoooXoooXoooXo", EIGHTHS, played=1
    ),
    "reggae": Style(
        (62, 78, 96), 1, 3, f"{BACKBEAT} {FLOOR}", BACKBEAT, OFFBEATS, (0.5, 0.66), played=0.9
    ),
    "latin": Style(
        (84, 106, 130),
        5,
        4,
        "x..oX..ox..oX..o x...X...x...X.x. X..xX..xX..xX..x ...x..X....x..X.",
        "x..x..x...x..x.. x.x..x.x.x.xx.x. x..x..x...x.x... X..XX..XX..XX..X",
        f"{SIXTEENTHS} XooxXooxXooxXoox",
        (0.48, 0.55),
        played=0.6,
    ),
    "swing": Style(
        (90, 195, 232),
        3,
        20,
        "o.o.o.o. o....... o......o",
        "..o...o. ..o...o. ..x...x.",
        "x.Xox.Xo x.Xxx.Xx x.Xox.X. x.X.x.Xo",
        (0.58, 0.7),
        steps=2,
        played=0.8,
    ),
    "jazz ballad": Style(
        (50, 60, 80), 0.2, 3, "o.......", "..o...o.", "x.x.x.x. x.Xox.Xo", (0.55, 0.68), 2, played=1
    ),
    "shuffle": Style(
        (70, 115, 165),
        1.5,
        6,
        "X...X... X..xX..x X.X.X.X.",
        "..X...X. .oXo.oXo",
        "XxXxXxXx X.XxX.Xx",
        (0.62, 0.69),
        steps=2,
        played=0.9,
    ),
    "slow blues": Style(
        (48, 62, 84),
        0.3,
        4,
        "X.....X..... X....xX....x",
        "...X.....X..",
        "XxxXxxXxxXxx x..X.ox..X.o",
        steps=3,
        played=1,
    ),
    "waltz": Style(
        (75, 130, 200), 1, 3, "X.....", "..x.x. ..x...", "X.x.x. X.xox. Xoxoxo", (0.5, 0.67), 2, 3
    ),
}
