//! One analysed sound, live or from a file, and what follows from it.
//!
//! A `Sound` holds what was heard, its `label`, its `kind` and `instrument`, and the user's choices.
//! `describe` finds those for a file, `weigh` holds a label against the sound, and `in_use` makes one
//! answer of it all. All else goes by that: the `fit` into a project, the `midi`, the tags and the editor.

mod analysed;
mod brief;
mod check;
mod describe;
mod fit;
mod identity;
mod in_use;
mod instrument;
mod kind;
mod label;
mod length;
mod likeness;
#[cfg(feature = "plugin")]
pub(crate) mod midi;
mod old_labels;
mod weigh;
mod wording;

pub use self::analysed::{COUNTED_BPM, Choices, Sound};
pub use self::brief::Brief;
pub use self::check::{Check, Dispute};
pub use self::describe::Description;
pub use self::fit::{Fit, LEAST_CENTS, Project, ProjectPitch};
pub use self::identity::{Identity, InputId, Place, name_of};
pub use self::in_use::{InUse, LIKELY, Source};
pub use self::instrument::Instrument;
pub use self::kind::Kind;
pub use self::label::{Claim, Folders, GUESS_MARK, MakerLabel, Origin, PLACED};
pub use self::likeness::Likeness;
pub use self::old_labels::OldLabels;
pub use self::wording::{chance_word, counted, percent, signed, speed_words};
