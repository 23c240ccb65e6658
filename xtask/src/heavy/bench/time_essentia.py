"""Prints the processor time that Essentia takes to decode a file or a folder, and to find keys."""

import sys
import time
from pathlib import Path

import essentia

essentia.log.infoActive = False

from essentia.standard import KeyExtractor, MonoLoader  # noqa: E402

path = Path(sys.argv[1])
loader, extractor = MonoLoader(), KeyExtractor()
decoding_s = analysis_s = 0.0
for file in sorted(path.iterdir()) if path.is_dir() else [path]:
    start = time.process_time()
    loader.configure(filename=str(file))
    audio = loader()
    decoded = time.process_time()
    extractor(audio)
    decoding_s += decoded - start
    analysis_s += time.process_time() - decoded
print([decoding_s, analysis_s])
