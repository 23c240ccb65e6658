//! One analysed sound, live or from a file, and what follows from it.
//!
//! A `Sound` holds what was heard, its `label` and the user's choices. `in_use` makes one answer of
//! those, and all else goes by that: the `fit` into a project, the `midi`, the tags and the editor.

mod analysed;
mod fit;
mod identity;
mod in_use;
mod label;
#[cfg(feature = "plugin")]
pub(crate) mod midi;
mod wording;

pub use self::analysed::{COUNTED_BPM, Choices, Sound};
pub use self::fit::{Fit, Project, move_into, transposition, tuning_cents};
pub use self::identity::{Identity, InputId, name_of};
pub use self::in_use::{InUse, SoundKind, Source};
pub use self::label::{Check, MakerLabel, Origin, names_drums, read_label};
pub use self::wording::{chance_word, counted, signed};
