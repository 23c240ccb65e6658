//! Joins a loop's end to its start.

const JOIN_S: f64 = 0.003;
/// A bend at the seam that is this many times any beside it is a click.
const CLICK: f32 = 3.0;
/// A start that is this many times as high as the end is a hit.
const HIT: f32 = 3.0;
const SEARCH_S: f64 = 0.1;

/// Where the seam clicks, the end is bent to meet the start. The start, and any hit there, stays.
pub fn remove_click(samples: &mut [f32], rate_hz: f64) {
    let (count, length) = (((JOIN_S * rate_hz) as usize).max(4), samples.len());
    if length < 4 * count {
        return;
    }
    let (start, end) = (&samples[..count], &samples[length - count..]);
    let sharpest = |part: &[f32]| {
        part.array_windows().map(|[a, b, c]| (a - 2.0 * b + c).abs()).fold(0.0, f32::max)
    };
    let across = sharpest(&[end[count - 2], end[count - 1], start[0], start[1]]);
    let reach = ((SEARCH_S * rate_hz) as usize).clamp(count + 1, length / 2);
    let is_a_hit = peak(start) > HIT * peak(&samples[length - reach / 4..]);
    if across <= CLICK * sharpest(start).max(sharpest(end)) || is_a_hit {
        return;
    }
    // What leads up to the place that is most like the start can lead up to the start.
    let unlike = |place: usize| {
        start.iter().zip(&samples[place..]).map(|(a, b)| (a - b).powi(2)).sum::<f32>()
    };
    let places = (count..reach).map(|place| (place, unlike(place)));
    let like = places.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(count, |best| best.0);
    for back in 1..count {
        // The difference between the two is turned about its first sample, to keep its value and slope.
        let difference = |index: usize| samples[index] - samples[like + index];
        let lead_in = samples[like - back] + 2.0 * difference(0) - difference(back);
        let own = &mut samples[length - back];
        *own += (lead_in - *own) * smooth_step(1.0 - back as f32 / count as f32);
    }
}

/// The largest magnitude. Compared as bits, which is far quicker.
pub fn peak(samples: &[f32]) -> f32 {
    f32::from_bits(samples.iter().map(|sample| sample.abs().to_bits()).max().unwrap_or(0))
}

/// Over its last few milliseconds.
pub fn fade_out(samples: &mut [f32], rate_hz: f64) {
    let count = (JOIN_S * rate_hz) as usize;
    for (back, sample) in samples.iter_mut().rev().take(count).enumerate() {
        *sample *= smooth_step(back as f32 / count as f32);
    }
}

/// From 0 to 1, without a corner at either end.
pub fn smooth_step(share: f32) -> f32 {
    share * share * (3.0 - 2.0 * share)
}
