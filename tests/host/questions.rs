//! What a host may ask at any time.

use xtask::host::{Plugin, Vst3};

use crate::common::*;

#[test]
fn the_tail_is_half_a_second_from_each_start() {
    fn check(plugin: &mut impl Plugin) {
        for rate_hz in [48_000, 96_000] {
            let mut processor = plugin.activate(rate_hz.into(), 2).unwrap();
            assert_eq!(processor.tail_samples(), rate_hz / 2);
            processor.play(&music("Am")).unwrap();
            processor.reset();
            assert_eq!(processor.tail_samples(), rate_hz / 2);
            plugin.deactivate(processor);
        }
    }
    check(&mut Vst3::new().unwrap());
    check(&mut BUNDLE.instance().unwrap());
}

#[test]
fn there_is_no_parameter_after_the_last() {
    fn ids(plugin: &mut impl Plugin) -> [Option<u32>; 5] {
        [4, 8, 9, 10, u32::MAX].map(|index| Some(plugin.parameter(index)?.id))
    }
    let expected = [Some(773_352_680), Some(4), None, None, None];
    assert_eq!(ids(&mut Vst3::new().unwrap()), expected);
    assert_eq!(ids(&mut BUNDLE.instance().unwrap()), expected);
}

#[test]
fn a_clap_host_without_windows_is_refused_an_editor() {
    let mut instance = BUNDLE.instance_without_windows().unwrap();
    assert!(instance.create_editor(std::sync::Arc::new(|_| ())).is_err());
}

/// Before macOS 14 there is no view to tell.
#[cfg(not(target_os = "macos"))]
#[test]
fn a_scale_that_no_screen_has_is_refused() {
    let mut plugin = Vst3::new().unwrap();
    plugin.create_editor(std::sync::Arc::new(|_| ())).unwrap();
    for (scale, is_taken) in [(0.0, false), (f64::NAN, false), (1e9, false), (1.5, true)] {
        assert_eq!(plugin.set_editor_scale(scale).is_ok(), is_taken, "{scale}");
    }
    plugin.destroy_editor();
}
