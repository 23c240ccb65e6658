"""The bundles in an unpacked macOS archive, unopened: `python tests/macos_check.py FOLDER`.

It needs LLVM's `llvm-nm` and `llvm-objdump`.
"""

import plistlib
import subprocess
import sys
from pathlib import Path

EXPORTS = {"_clap_entry", "_GetPluginFactory", "_bundleEntry", "_bundleExit"}
# objc2 exports these for each class, so that two of one name cannot be linked.
CLASS_DATA = ("___CLASS_", "___DROP_FLAG_OFFSET_", "___IVAR_OFFSET_", "___REGISTER_CLASS_")


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


folder = Path(sys.argv[1])
for form in ["clap", "vst3"]:
    contents = folder / f"Keyglass.{form}" / "Contents"
    info = plistlib.loads((contents / "Info.plist").read_bytes())
    assert info["CFBundleIdentifier"] == f"audio.keyglass.keyglass.{form}", info
    assert info["CFBundlePackageType"] == "BNDL", info
    assert info["CFBundleVersion"] == info["CFBundleShortVersionString"], info
    assert folder.name.startswith(f"keyglass-{info['CFBundleVersion']}-"), info

    library = contents / "MacOS" / info["CFBundleExecutable"]
    headers = output("llvm-objdump", "--macho", "--private-headers", library)
    for wanted in ["ARM64", "DYLIB", "LC_CODE_SIGNATURE", "minos 11.0", "AppKit.framework"]:
        assert wanted in headers, f"{library} lacks {wanted}"
    names = output("llvm-nm", "--extern-only", "--defined-only", "--format=just-symbols", library)
    assert {name for name in names.split() if not name.startswith(CLASS_DATA)} == EXPORTS, names
    print(f"Keyglass.{form}: ok")

assert "EXECUTE" in output("llvm-objdump", "--macho", "--private-header", folder / "keyglass")
print("keyglass: ok")
