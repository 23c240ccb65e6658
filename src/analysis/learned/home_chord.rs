//! Where plain chords go round, home is one of them. The network has learnt from loops that carry
//! their whole kit's key, so alone it would take C and Am for E minor.

use super::classes::Classes;
use super::opinions::rise;
use super::pool::Pooled;
use super::weights::QUALITIES;

/// The mean chance of the likeliest chord. Few full mixes reach the first, and most bare pads the second.
const PLAIN: [f32; 2] = [0.7, 0.9];
/// In a few seconds, home may be yet to come.
const FRAMES: [f32; 2] = [15.0, 30.0];
/// A chord that has this share of the time has been played.
const PLAYED_SHARE: f32 = 0.1;
const PENALTY: f32 = 4.0;

/// Lowers the logits of major and minor on each tonic whose own chord has not been played.
pub fn doubt_keys_without_it(logits: &mut Classes<2>, summary: &Pooled) {
    let penalty =
        PENALTY * rise(summary.chord_clarity, PLAIN) * rise(summary.pitched_frames, FRAMES);
    for (tonic, logits) in logits.iter_mut().enumerate() {
        for (logit, share) in logits.iter_mut().zip(major_and_minor(summary.chord_shares(tonic))) {
            *logit -= penalty * (1.0 - rise(share, [0.0, PLAYED_SHARE]));
        }
    }
}

fn major_and_minor(shares: [f32; QUALITIES]) -> [f32; 2] {
    let [major, minor, seventh, major_seventh, minor_seventh, _, _, suspended] = shares;
    [major + seventh + major_seventh + suspended, minor + minor_seventh + suspended]
}
