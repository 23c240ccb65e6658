//! Where the editor's controls are, in points at the default size.

pub type Place = [f64; 2];

/// On the volume's slider.
pub const MINUS_12_DB: Place = [248.0, 24.0];
pub const WHOLE: Place = [366.0, 24.0];
pub const PER_SAMPLE: Place = [434.0, 24.0];
pub const FOLLOW: Place = [506.0, 24.0];
pub const HOLD: Place = [580.0, 24.0];
/// On the button, and clear of its label.
pub const HOLD_EDGE: Place = [558.0, 24.0];
pub const RESET: Place = [645.0, 24.0];
pub const TO_STRIP: Place = [701.0, 24.0];
/// In the strip that [`TO_STRIP`] gives.
pub const TO_WHOLE_EDITOR: Place = [342.0, 27.0];
pub const SETTINGS: Place = [733.0, 24.0];

// In the settings menu, while it is open.
pub const KEY_NAMES: Place = [540.0, 81.0];
pub const CAMELOT: Place = [620.0, 81.0];
pub const OPEN_KEY: Place = [695.0, 81.0];
pub const LEARNED: Place = [560.0, 135.0];
pub const CLASSIC: Place = [680.0, 135.0];

pub const ANSWER: Place = [150.0, 110.0];
/// Above its letters.
pub const BADGE: Place = [303.0, 87.0];
pub const BACK_TO_INPUT: Place = [400.0, 66.0];
/// A file's last button for playing: in the project's key and tempo, if it has to be moved there.
pub const PLAY: Place = [325.0, 64.0];
/// Of three that stand side by side.
pub const CANDIDATES: [Place; 3] = [[80.0, 110.0], [190.0, 110.0], [300.0, 110.0]];
pub const CHOOSE_SECOND: Place = [190.0, 164.0];
pub const OTHER_KEY: Place = [415.0, 164.0];
pub const UNDO: Place = [350.0, 164.0];
pub const PIANO_A: Place = [196.0, 298.0];
pub const FIRST_CHORD: Place = [333.0, 247.0];
pub const PROGRESSION: Place = [120.0, 378.0];
pub const DOUBLE_TEMPO: Place = [433.0, 132.0];
pub const WHEEL_12B: Place = [610.0, 70.0];
pub const WHEEL_8A: Place = [549.0, 217.0];
/// In the menu that a click on [`WHEEL_8A`] opens while there is an answer.
pub const MY_PROJECT_IS_8A: Place = [640.0, 268.0];
pub const USE_THIS_KEY: Place = [705.0, 343.0];
pub const KEY_LIST: Place = [630.0, 343.0];
pub const SAVE_MIDI: Place = [416.0, 378.0];
pub const FIRST_IN_HISTORY: Place = [100.0, 416.0];
pub const OLDER_ANSWERS: Place = [63.0, 424.0];
pub const OPEN_FILE: Place = [60.0, 459.0];
pub const PATH_FIELD: Place = [250.0, 459.0];
pub const LIBRARY: Place = [375.0, 459.0];
pub const PASTE: Place = [440.0, 459.0];

// In the wheel's place, while a file is on show.
pub const WHEEL_OR_WAVE: Place = [718.0, 64.0];
pub const LATE_IN_THE_WAVE: Place = [680.0, 114.0];
pub const TRY_SECOND_KEY: Place = [613.0, 168.0];
pub const SEMITONE_UP: Place = [592.0, 194.0];
pub const OCTAVE_DOWN: Place = [682.0, 194.0];
pub const HALF_TIME: Place = [558.0, 220.0];
pub const KEEP: Place = [662.0, 246.0];
pub const DRAG_FITTED: Place = [560.0, 288.0];
pub const DRAG_ORIGINAL: Place = [700.0, 288.0];

// In the library's picture.
pub const TO_ANSWER: Place = [46.0, 24.0];
pub const SEARCH: Place = [200.0, 24.0];
pub const KEY_LIST_IN_LIBRARY: Place = [497.0, 24.0];
/// In that list, while it is open.
pub const KEYS_IN_LIBRARY: [Place; 3] = [[490.0, 90.0], [490.0, 180.0], [490.0, 250.0]];
/// These two are for a dropped folder that is called Pack.
pub const CLOSE_PACK: Place = [64.0, 55.0];
pub const KEEP_PACK: Place = [130.0, 55.0];
/// Loops, Favourites, Fits my project and Recent.
pub const FILTERS: [Place; 4] = [[400.0, 55.0], [536.0, 55.0], [628.0, 55.0], [718.0, 55.0]];
pub const INSTRUMENT: Place = [278.0, 55.0];
pub const FIRST_STAR: Place = [30.0, 106.0];
pub const FIRST_ROW: Place = [80.0, 106.0];
pub const SECOND_ROW: Place = [80.0, 125.0];
/// Two corners each: of the first rows' names, and of the count under the list.
pub const NAMES: [Place; 2] = [[42.0, 97.0], [260.0, 190.0]];
pub const COUNT: [Place; 2] = [[24.0, 330.0], [200.0, 348.0]];
pub const SEMITONE_UP_IN_LIBRARY: Place = [450.0, 403.0];
pub const KEEP_IN_LIBRARY: Place = [510.0, 451.0];
pub const DRAG_FITTED_IN_LIBRARY: Place = [660.0, 414.0];
pub const DRAG_ORIGINAL_IN_LIBRARY: Place = [660.0, 450.0];
