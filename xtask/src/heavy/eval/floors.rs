//! The least that each figure may be.

use std::collections::BTreeMap;
use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};

/// By names such as `songs.weighted`.
pub type Figures = BTreeMap<String, f64>;

#[derive(Clone)]
pub struct Floor {
    figure: String,
    least: f64,
}

impl FromStr for Floor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (figure, least) =
            text.rsplit_once('=').context("a floor looks like songs.weighted=65")?;
        Ok(Self { figure: figure.to_owned(), least: least.parse()? })
    }
}

pub fn check(floors: &[Floor], figures: &Figures) -> Result<()> {
    for Floor { figure, least } in floors {
        let known = || format!("there is no {figure}, only {:?}", figures.keys());
        let value = figures.get(figure).with_context(known)?;
        ensure!(value >= least, "{figure} is {value:.1}, below its floor of {least}");
    }
    Ok(())
}

#[test]
fn a_low_or_missing_figure_fails() {
    let figures = Figures::from([("songs.weighted".to_owned(), 60.0)]);
    let passes = |floor: &str| check(&[floor.parse().unwrap()], &figures).is_ok();
    assert_eq!(
        ["songs.weighted=60", "songs.weighted=60.1", "song.weighted=1"].map(passes),
        [true, false, false]
    );
}
