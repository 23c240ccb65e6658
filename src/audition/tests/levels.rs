//! How loud it gets.

use super::*;

fn tone(hz: f32, peak: f32, seconds: f64) -> Vec<f32> {
    let cycles = |index| (f64::from(hz) * f64::from(index) / RATE_HZ).fract() as f32;
    (0..(seconds * RATE_HZ) as u32).map(|index| peak * (TAU * cycles(index)).sin()).collect()
}

fn file(samples: Vec<f32>) -> Audio {
    Audio { rate_hz: RATE_HZ, samples }
}

fn added(rig: &mut Rig, track: &[f32]) -> Vec<f32> {
    rig.pass(track).iter().zip(track).map(|(out, own)| out - own).collect()
}

fn db(ratio: f32) -> f32 {
    20.0 * ratio.log10()
}

#[test]
fn a_file_of_any_level_is_four_decibels_under_the_track_and_follows_the_volume() {
    for (track_peak, file_peak) in [(0.05, 1.0), (0.05, 0.01), (0.005, 8.0), (0.3, 0.5)] {
        let (mut rig, track) = (Rig::new(), tone(130.0, track_peak, 2.0));
        rig.pass(&track);
        rig.start(&file(tone(200.0, file_peak, 2.0)), 0.0, Some(120.0));
        for volume_db in [0.0, -12.0, 6.0] {
            rig.control.set_volume(volume_db);
            let own = added(&mut rig, &track);
            let over_db = db(rms(&own[4000..]) / rms(&track));
            assert!((over_db + 4.0 - volume_db).abs() < 0.5, "{track_peak} {file_peak}: {over_db}");
        }
    }
}

#[test]
fn neither_a_short_hit_nor_a_song_s_late_chorus_is_a_blast() {
    let hit = [tone(200.0, 1.0, 0.01), vec![0.0; 8000]].concat();
    let song = [tone(200.0, 0.003, 40.0), tone(200.0, 1.0, 3.0)].concat();
    for (samples, most) in [(hit, 5.05 * ALONE), (song, 1.5 * ALONE)] {
        let played = peak(&Rig::new().play(&file(samples), 0.0, None, 60.0));
        assert!((ALONE..most).contains(&played), "{played}");
    }
}

#[test]
fn after_a_quiet_track_has_stopped_a_file_is_still_quiet() {
    let mut rig = Rig::new();
    rig.pass(&tone(130.0, 0.01, 2.0));
    rig.run(5.0, 0.0);
    let level_db = db(rms(&rig.play(&file(tone(200.0, 1.0, 2.0)), 0.0, None, 9.0)));
    assert!((level_db + 36.0).abs() < 0.5, "{level_db}");
}

#[test]
fn over_a_loud_master_room_is_made_smoothly_and_all_is_given_back() {
    for (track_peak, volume_db) in [(1.0, 0.0), (0.9, 12.0), (1.6, 0.0)] {
        let (mut rig, track) = (Rig::new(), tone(130.0, track_peak, 2.0));
        let mut all = rig.pass(&track);
        rig.control.set_volume(volume_db);
        rig.start(&file(tone(200.0, 1.0, 2.0)), 0.0, Some(120.0));
        all.extend(rig.pass(&track));
        rig.press("C:maj7");
        all.extend(rig.pass(&track));
        rig.control.silence();
        all.extend(rig.pass(&track));
        assert!(peak(&all) <= track_peak.max(1.0), "{}", peak(&all));
        // Clipping or a click would bend it more sharply than its highest note does.
        let slopes = Vec::from_iter(all.array_windows().map(|[a, b]| b - a));
        assert!(largest_step(&slopes) < 0.2, "{track_peak}: {}", largest_step(&slopes));
        assert!(all[all.len() - 12_000..] == track[track.len() - 12_000..]);
    }
}

#[test]
fn whatever_the_track_does_no_sample_passes_full_scale_or_the_track_s_own() {
    let (mut rig, mut rng) = (Rig::new(), fastrand::Rng::with_seed(1));
    let noise = |rng: &mut fastrand::Rng, peak: f32| {
        Vec::from_iter((0..BLOCK * rng.usize(1..200)).map(|_| peak * (2.0 * rng.f32() - 1.0)))
    };
    rig.start(&file(noise(&mut rng, 3.0)), 0.0, Some(120.0));
    for _ in 0..100 {
        rig.control.set_volume(rng.i8(-6..=12).into());
        if rng.bool() {
            rig.press("F:min7")
        } else {
            rig.control.release(rig.now)
        }
        let track_peak = [0.0, 0.02, 0.7, 1.0, 3.0][rng.usize(..5)];
        let track = noise(&mut rng, track_peak);
        let out = rig.pass(&track);
        assert!(
            out != track
                && out.iter().zip(&track).all(|(out, own)| out.abs() <= own.abs().max(1.0))
        );
    }
}

#[test]
fn the_voice_knows_its_peak() {
    for pitch in [30.0, 45.0, 69.0] {
        let (mut voice, mut samples) = (crate::render::Voice::new(48_000.0), vec![0.0; 9600]);
        voice.start(0, pitch, 0.1);
        voice.add_to(&mut samples);
        assert!(
            (0.8..=1.0).contains(&(peak(&samples) / voice.peak())),
            "{}",
            peak(&samples) / voice.peak()
        );
    }
}
