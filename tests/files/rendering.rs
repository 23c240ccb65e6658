//! What stretching and repitching keep of a sound.

use std::f64::consts::TAU;

use keyglass::render::{Change, Looped, Material, Renderer, remove_click};
use xtask::audio::Audio;
use xtask::measures::{self, cents_off, decibels, level_db, power, width_db};
use xtask::synth::{self, hertz};

const RATE_HZ: f64 = 44_100.0;
/// Semitones and speed: the corners of what is promised, and two moves within.
const MOVES: [(f64, f64); 6] =
    [(-6.0, 1.25), (-6.0, 0.8), (6.0, 0.8), (6.0, 1.25), (0.0, 0.8), (2.14, 1.03)];

fn render(audio: &Audio, (semitones, speed): (f64, f64), material: Material) -> Audio {
    let change = Change { pitch: (semitones / 12.0).exp2(), length: speed.recip(), material };
    let mut renderer =
        Renderer::of_loop(Looped(audio.channels.clone()), audio.rate_hz, change, audio.frames());
    Audio { channels: renderer.render((audio.frames() as f64 / speed).round() as usize), ..*audio }
}

/// Each partial is a frequency and an amplitude.
fn sines(partials: &[(f64, f64)], length_s: f64) -> Audio {
    let sample = |index: u32| {
        let turns = |hz: f64| hz * f64::from(index) / RATE_HZ + hz.sqrt();
        partials.iter().map(|&(hz, amplitude)| amplitude * (TAU * turns(hz)).sin()).sum::<f64>()
            as f32
    };
    Audio::mono(RATE_HZ, (0..(length_s * RATE_HZ) as u32).map(sample).collect())
}

fn pad(pitches: &[f64]) -> Audio {
    let harmonics = |&pitch: &f64| (1..=5).map(f64::from).map(move |n| (n * hertz(pitch), 0.1 / n));
    sines(&Vec::from_iter(pitches.iter().flat_map(harmonics)), 2.0)
}

#[test]
fn a_sine_is_within_a_cent_and_a_chord_s_notes_within_two() {
    let single = [28.0, 69.0].map(|pitch| (sines(&[(hertz(pitch), 0.5)], 2.0), vec![pitch], 1.0));
    let chords =
        [vec![48.0, 51.0, 55.0], vec![48.0, 52.0, 55.0, 59.0]].map(|all| (pad(&all), all, 2.0));
    for (audio, pitches, most) in single.into_iter().chain(chords) {
        for change in MOVES {
            let changed = render(&audio, change, Material::Other);
            for pitch in &pitches {
                let cents = cents_off(&changed, hertz(pitch + change.0));
                assert!(cents.abs() <= most, "{pitch} of {pitches:?} by {change:?}: {cents}");
            }
            assert!((level_db(&changed) - level_db(&audio)).abs() < 0.5);
        }
    }
}

#[test]
fn drums_are_on_time_and_keep_their_attack_even_over_a_pad() {
    let drums = synth::groove(synth::BACKBEAT, 120.0, 2, RATE_HZ);
    let mix = drums.clone().over(&pad(&[48.0, 55.0]).amplified(0.2).looped(4.0));
    for (audio, material) in [(drums, Material::Drums), (mix, Material::Other)] {
        for change in MOVES {
            let hits = measures::hits(&audio, &render(&audio, change, material), change.1);
            assert!(
                hits.len() >= 4 && hits.iter().all(|hit| hit.late_ms.abs() <= 2.0),
                "{change:?}"
            );
            let mut attacks_db = Vec::from_iter(hits.iter().map(|hit| hit.attack_db));
            attacks_db.sort_by(f64::total_cmp);
            let attack_db = attacks_db[hits.len() / 2];
            // A higher hit is also shorter, as in a sampler: by half a decibel for two semitones.
            let least_db = -2.0 - (change.0 / 4.0).max(0.0);
            assert!(attack_db > least_db, "{material:?} {change:?}: {attack_db}");
        }
    }
}

#[test]
fn a_click_in_a_cymbal_s_wash_stays_sharp() {
    let mut wash = synth::noise(RATE_HZ, 3.0).with_peak(0.25);
    let clicks = wash.channels[0].chunks_mut(11_025).flat_map(|beat| &mut beat[5000..5070]);
    clicks.for_each(|sample| *sample *= 4.0);
    for speed in [0.8, 1.03, 1.25] {
        let changed = render(&wash, (0.0, speed), Material::Drums);
        let hits = measures::hits(&wash, &changed, speed);
        let is_sharp = |hit: &measures::Hit| hit.late_ms.abs() < 0.5 && hit.attack_db > -1.0;
        assert!(hits.len() > 8 && hits.iter().all(is_sharp), "{speed}");
    }
}

#[test]
fn a_wavering_choir_keeps_its_level() {
    let mut rng = fastrand::Rng::with_seed(36);
    let singers =
        (0..300).map(|index| (f64::from(1 + index % 10) * (260.0 + 60.0 * rng.f64()), 0.01));
    let choir = sines(&Vec::from_iter(singers), 2.0);
    for change in MOVES {
        let lost_db = level_db(&choir) - level_db(&render(&choir, change, Material::Voice));
        assert!(lost_db.abs() < 0.5, "{change:?}: {lost_db}");
    }
}

#[test]
fn nothing_passes_full_scale_unless_the_source_does() {
    let mut loud = synth::music("Am".parse().unwrap(), RATE_HZ, 1).with_peak(3.0).looped(2.0);
    loud.channels[0].iter_mut().for_each(|sample| *sample = sample.clamp(-1.0, 1.0));
    for (audio, most) in [(loud.clone(), 1.0), (loud.amplified(4.0), 4.0)] {
        for change in MOVES {
            let changed = render(&audio, change, Material::Other);
            let over = |least: f32| changed.channels[0].iter().filter(|x| x.abs() > least).count();
            assert!(over(most) == 0 && over(0.999 * most) < 1000, "{change:?}");
            // So flat a wave has no room for a change of phase. Real loops lose under half as much.
            assert!(level_db(&audio) - level_db(&changed) < 2.0, "{change:?}");
        }
    }
}

#[test]
fn nothing_of_a_burst_is_heard_before_it() {
    let burst = |at: usize| {
        let noise = synth::noise(RATE_HZ, 0.4).channels.remove(0).into_iter().enumerate();
        noise.map(move |(index, x)| {
            index.checked_sub(at).map_or(0.0, |age| x * (-(age as f32) / 900.0).exp())
        })
    };
    let starts = [9000, 9037, 8211, 7777];
    let audio = Audio::mono(RATE_HZ, starts.into_iter().flat_map(burst).collect());
    for (change, material) in
        MOVES.into_iter().zip([Material::Drums, Material::Other].into_iter().cycle())
    {
        let changed = render(&audio, change, material).channels.remove(0);
        for (index, start) in starts.into_iter().enumerate() {
            let (at, span) = (((17_640 * index + start) as f64 / change.1) as usize, 1764);
            // An onset may be a millisecond early.
            let echo_db =
                decibels(power(&changed[at - 44 - span..at - 44]) / power(&changed[at..at + span]));
            assert!(echo_db < -35.0, "{change:?}: {echo_db}");
        }
    }
}

#[test]
fn level_and_width_stay_in_any_number_of_channels() {
    let (music, drums) =
        (synth::music("Am".parse().unwrap(), 22_050.0, 1), synth::drums(22_050.0, 4.0));
    let sides =
        [0.6, -0.2].map(|share| music.clone().over(&drums.clone().amplified(share)).channels);
    let stereo = Audio { rate_hz: 22_050.0, channels: sides.concat() };
    for change in MOVES {
        let changed = render(&stereo, change, Material::Other);
        assert!((level_db(&changed) - level_db(&stereo)).abs() <= 1.5, "{change:?}");
        assert!(
            (width_db(&changed).unwrap() - width_db(&stereo).unwrap()).abs() <= 2.0,
            "{change:?}"
        );
    }
    let five = render(&stereo.with_channels(5), MOVES[5], Material::Other).channels;
    assert!(five[0] == five[2] && five[0] == five[4] && five[1] == five[3] && five[0] != five[1]);
}

#[test]
fn a_pad_goes_round_without_a_click_even_if_it_had_one() {
    let mut audio = pad(&[48.0, 51.0, 55.0]);
    assert!(measures::seam_db(&audio) > -40.0, "it has a click");
    remove_click(&mut audio.channels[0], RATE_HZ);
    for change in MOVES {
        let seam_db = measures::seam_db(&render(&audio, change, Material::Other));
        assert!(seam_db < -40.0, "{change:?}: {seam_db}");
    }
    let drums = synth::drums(RATE_HZ, 2.0).channels.remove(0);
    let mut joined = drums.clone();
    remove_click(&mut joined, RATE_HZ);
    assert!(joined == drums, "a first hit is no click");
}

fn vowel_gain(hz: f64, formants: [f64; 3]) -> f64 {
    let all = formants.into_iter().chain([3500.0, 4500.0]).zip([80.0, 90.0, 120.0, 150.0, 200.0]);
    all.map(|(own, width): (f64, f64)| own * own / (own * own - hz * hz).hypot(width * hz))
        .product::<f64>()
        / hz
}

/// How far the three formants are that best explain the harmonics, each as a share of its own.
fn formant_errors(audio: &Audio, pitch_hz: f64, formants: [f64; 3]) -> [f64; 3] {
    let harmonics =
        Vec::from_iter((1..(3600.0 / pitch_hz) as u32).map(|n| f64::from(n) * pitch_hz));
    let heard = Vec::from_iter(
        harmonics.iter().map(|&hz| measures::strength(&audio.channels[0], RATE_HZ, hz).ln()),
    );
    let misfit = |errors: [f64; 3]| {
        let tried = [0, 1, 2].map(|index| formants[index] * (1.0 + errors[index]));
        let gaps =
            harmonics.iter().zip(&heard).map(|(&hz, heard)| heard - vowel_gain(hz, tried).ln());
        let (sum, squares) = gaps.fold((0.0, 0.0), |sums, gap| (sums.0 + gap, sums.1 + gap * gap));
        squares - sum * sum / heard.len() as f64
    };
    let mut errors = [0.0; 3];
    for index in [0, 1, 2].repeat(3) {
        let with = |percent: i32| {
            std::array::from_fn(
                |own| if own == index { f64::from(percent) / 100.0 } else { errors[own] },
            )
        };
        errors = (-40..=40).map(with).min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).unwrap();
    }
    errors
}

#[test]
fn a_voice_keeps_its_formants_and_another_sound_does_not() {
    for formants in [[700.0, 1220.0, 2600.0], [530.0, 1840.0, 2480.0], [450.0, 800.0, 2830.0]] {
        let harmonics =
            (1..50).map(|n| f64::from(n) * 130.0).map(|hz| (hz, vowel_gain(hz, formants)));
        let vowel = sines(&Vec::from_iter(harmonics), 1.0).with_peak(0.5);
        for semitones in [-5.0, 5.0] {
            let worst = |material| {
                let changed = render(&vowel, (semitones, 1.1), material);
                let errors = formant_errors(&changed, 130.0 * (semitones / 12f64).exp2(), formants);
                errors.into_iter().fold(0.0, |most, error| error.abs().max(most))
            };
            assert!(
                worst(Material::Voice) <= 0.05,
                "{formants:?} by {semitones}: {}",
                worst(Material::Voice)
            );
            assert!(worst(Material::Other) > 0.15);
        }
    }
}

#[test]
fn a_breathy_voice_s_harmonics_stay_steady() {
    let harmonics = (1..20).map(|n| f64::from(n) * 230.0);
    let vowel = harmonics.map(|hz| (hz, vowel_gain(hz, [700.0, 1220.0, 2600.0])));
    let breath = synth::noise(RATE_HZ, 2.0).with_peak(0.02);
    let voice = sines(&Vec::from_iter(vowel), 2.0).with_peak(0.5).over(&breath);
    for semitones in [-4.0, 2.0, 5.0] {
        let changed = render(&voice, (semitones, 1.1), Material::Voice).channels.remove(0);
        let (middle, pitch_hz) = (&changed[10_000..70_000], 230.0 * (semitones / 12f64).exp2());
        let steady = (1..20).map(|n| measures::strength(middle, RATE_HZ, f64::from(n) * pitch_hz));
        let rest = 1.0 - steady.map(|own| own * own / 2.0).sum::<f64>() / power(middle);
        assert!(rest < 0.01, "{semitones}: {rest}");
    }
}

#[test]
fn the_size_of_the_blocks_changes_nothing_and_no_length_or_rate_is_too_odd() {
    let mut rng = fastrand::Rng::with_seed(36);
    for _ in 0..60 {
        let (rate_hz, frames) = (
            [1000.0, 8000.0, 44_100.0][rng.usize(..3)],
            1 + rng.usize(..12_000) / rng.usize(1..200).pow(rng.u32(..2)),
        );
        let mut level = 0.0;
        let mut sample = || {
            level = if rng.usize(..400) == 0 { rng.f32().powi(4) } else { level };
            level * (rng.f32() - 0.5)
        };
        let channels = vec![Vec::from_iter((0..frames).map(|_| sample()))];
        let material = [Material::Drums, Material::Voice, Material::Other][rng.usize(..3)];
        let change = Change {
            pitch: (4.0 * rng.f64() - 2.0).exp2(),
            length: (4.0 * rng.f64() - 2.0).exp2(),
            material,
        };
        let start = || Renderer::of_loop(Looped(channels.clone()), rate_hz, change, frames);
        let (whole, mut renderer, mut parts) =
            (start().render(9000).remove(0), start(), Vec::new());
        while parts.len() < whole.len() {
            parts.extend(renderer.render(rng.usize(1..2000)).remove(0));
        }
        assert!(
            whole.iter().zip(parts).all(|(a, b)| (a - b).abs() < 1e-4 && a.abs() < 4.0),
            "{frames} at {rate_hz}: {change:?}"
        );
    }
}

#[test]
fn reading_between_samples_is_clean_and_keeps_out_what_would_alias() {
    let error_db = |hz: f64, step: f64, gain: f64| {
        let change = Change { pitch: step, length: step.recip(), material: Material::Other };
        let read = Renderer::new(Looped(sines(&[(hz, 1.0)], 0.2).channels), RATE_HZ, change, 0)
            .render(3000);
        let exact = (0..)
            .map(|index| gain * (TAU * (hz * step * f64::from(index) / RATE_HZ + hz.sqrt())).sin());
        decibels(
            power(&Vec::from_iter(read[0].iter().zip(exact).skip(100).map(|(a, b)| a - b as f32)))
                / 0.5,
        )
    };
    assert!(error_db(15_000.0, 0.77, 1.0) < -60.0 && error_db(10_000.0, 1.41, 1.0) < -60.0);
    assert!(error_db(18_000.0, 1.41, 0.0) < -60.0);
}
