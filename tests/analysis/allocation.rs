use keyglass::analysis::{Analyzer, Listen};

use super::*;
use crate::counting::CALLS;

#[test]
fn only_setting_the_rate_allocates() {
    let samples = &music("Am", 2).then_silence(1.0).then(&synth::noise(RATE_HZ, 2.0)).channels[0];
    for rate_hz in [1000.0, 8000.0, 44_100.0, 47_999.5, 768_000.0] {
        let start = CALLS.get();
        let mut analyzer = Analyzer::new(rate_hz, Method::Learned).unwrap();
        let built = CALLS.get();
        for method in METHODS {
            for (listen, size) in
                [(Listen::Whole, 37), (Listen::PerSample, 511), (Listen::Follow, 8192)]
            {
                analyzer.set_method(method);
                analyzer.set_listen(listen);
                samples.chunks(size).for_each(|block| analyzer.process(&[block; 3]));
                analyzer.interrupt();
                assert!(analyzer.finish_file(11.0).verdict.is_answer());
            }
            analyzer.clear();
        }
        assert!(built > start);
        assert_eq!(CALLS.get(), built, "{rate_hz}");
    }
}
