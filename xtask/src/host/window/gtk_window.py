"""A GTK window at X, Y from which FILE... can be dragged once, as from a file manager.

Without any, it takes one drop, and prints the paths.
"""

import os
import sys
from pathlib import Path

import gi

gi.require_version("Gdk", "3.0")
gi.require_version("Gtk", "3.0")
from gi.repository import Gdk, GLib, Gtk  # noqa: E402

x, y, *files = sys.argv[1:]
uris = [Path(file).as_uri() for file in files]

window = Gtk.Window(type=Gtk.WindowType.POPUP)
window.set_default_size(100, 100)
window.move(int(x), int(y))


def print_dropped(dropped: list[str]) -> None:
    for uri in dropped:
        print(GLib.filename_from_uri(uri)[0], flush=True)
    GLib.idle_add(Gtk.main_quit)


if uris:
    actions = Gdk.DragAction.COPY | Gdk.DragAction.MOVE
    window.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], actions)
    window.drag_source_add_uri_targets()
    window.connect("drag-data-get", lambda _window, _drag, data, *_: data.set_uris(uris))
    window.connect("drag-end", Gtk.main_quit)
else:
    window.drag_dest_set(Gtk.DestDefaults.ALL, [], Gdk.DragAction.COPY)
    window.drag_dest_add_uri_targets()
    window.connect("drag-data-received", lambda *event: print_dropped(event[4].get_uris()))
window.connect("map-event", lambda *_: print("ready", flush=True))
GLib.timeout_add_seconds(60, os._exit, 1)
window.show()
Gtk.main()
