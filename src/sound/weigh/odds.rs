/// The chance above which a label is believed.
pub const EVEN: f32 = 0.5;

pub fn odds(chance: f32) -> f32 {
    chance / (1.0 - chance).max(f32::EPSILON)
}

pub fn chance(odds: f32) -> f32 {
    odds / (1.0 + odds)
}
