"""A GTK window at X, Y from which FILE... can be dragged once, as from a file manager."""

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
window.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY | Gdk.DragAction.MOVE)
window.drag_source_add_uri_targets()
window.connect("drag-data-get", lambda _window, _drag, data, *_: data.set_uris(uris))
window.connect("drag-end", Gtk.main_quit)
window.connect("map-event", lambda *_: print("ready", flush=True))
GLib.timeout_add_seconds(60, os._exit, 1)
window.show()
Gtk.main()
