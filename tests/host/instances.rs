use std::thread;

use keyglass::theory::Key;

use crate::common::*;

#[test]
fn no_answer_crosses_between_64_instances() {
    let keys: Vec<_> = (0..64).map(|index| Key::from_index(index).to_string()).collect();
    let (mut instances, mut processors): (Vec<_>, Vec<_>) = keys.iter().map(|_| running()).unzip();
    thread::scope(|scope| {
        for (processors, keys) in processors.chunks_mut(16).zip(keys.chunks(16)) {
            scope.spawn(move || {
                let songs: Vec<_> = keys.iter().map(|key| music(key)).collect();
                for start in (0..songs[0].frames()).step_by(256) {
                    for (processor, song) in processors.iter_mut().zip(&songs) {
                        processor.load(song, start, 256);
                        processor.process().unwrap();
                    }
                }
            });
        }
    });
    assert_eq!(instances.iter_mut().map(answer).collect::<Vec<_>>(), keys);
}
