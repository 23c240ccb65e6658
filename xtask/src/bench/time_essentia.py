"""Prints the processor time that Essentia takes to decode a file, and to find its key."""

import sys
import time

import essentia

essentia.log.infoActive = False

from essentia.standard import KeyExtractor, MonoLoader  # noqa: E402

start = time.process_time()
audio = MonoLoader(filename=sys.argv[1])()
decoded = time.process_time()
KeyExtractor()(audio)
print([decoded - start, time.process_time() - decoded])
